"""A loaded ship: how she floats, her righting levers, and the rules she must meet."""
