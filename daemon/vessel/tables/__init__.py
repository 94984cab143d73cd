"""A booklet's tables, as the physics needs them."""
