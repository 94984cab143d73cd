"""Shapes from STL files and tables of offsets."""
