"""Scenarios: files that script the simulated ship, and ways to play them."""
