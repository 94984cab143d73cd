"""Ballast advice: a quick model proposes, and the full calculation decides."""
