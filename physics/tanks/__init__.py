"""Tanks, and the liquid in them."""
