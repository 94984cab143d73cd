"""The intact-stability criteria, and the largest KG that meets them."""
