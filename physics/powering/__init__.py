"""Resistance, and the revolutions and power that overcome it."""
