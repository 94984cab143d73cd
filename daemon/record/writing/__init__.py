"""The threads that keep the disk away from the monitor."""
