"""What opens over a page: forms, confirmations, menus and the help."""
