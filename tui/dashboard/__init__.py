"""The bridge display. It knows only what the monitor publishes."""
