"""The voyage report: one HTML page."""
