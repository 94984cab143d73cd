"""What would happen if, and what to do about it."""
