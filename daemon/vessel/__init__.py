"""A vessel's folder and her loading conditions, read and checked."""
