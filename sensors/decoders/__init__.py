"""Bytes to signals, one module for each format. Nothing here does I/O."""
