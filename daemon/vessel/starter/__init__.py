"""The commented files with which a new vessel folder starts."""
