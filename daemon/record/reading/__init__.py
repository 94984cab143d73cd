"""Listing, exporting, replaying and verifying a record, also while it is being written."""
