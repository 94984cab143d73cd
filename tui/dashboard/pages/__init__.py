"""The screens of the display."""
