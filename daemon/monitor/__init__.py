"""The monitor: readings, commands and time go in; states and events come out. It does no I/O."""
