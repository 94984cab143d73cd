"""Each tool turns a start and its arguments into figures and a page."""
