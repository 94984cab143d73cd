"""What lies in a data directory, and how each part is encoded."""
