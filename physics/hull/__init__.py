"""Hulls from booklet tables or from their shape, behind one interface."""
