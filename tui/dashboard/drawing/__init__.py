"""Painting on a grid of cells, with whatever glyphs and colours the terminal has."""
