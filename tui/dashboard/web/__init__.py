"""The display in a browser."""
