"""How other programs reach a running monitor: topic names and a small client."""
