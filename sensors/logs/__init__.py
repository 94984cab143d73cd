"""Recorded sensor logs, recognised by their contents."""
