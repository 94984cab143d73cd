"""The running daemon: the monitor joined to its clock, broker, sensors, record and outputs."""
