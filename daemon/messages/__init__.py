"""The one definition of every payload that the monitor publishes or accepts."""
