"""A hull known only by its booklet."""
