"""The voyage record: all that the monitor was given and all that it said, kept so that it can be replayed."""
