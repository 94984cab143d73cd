"""A simulated ship in a simulated sea."""
