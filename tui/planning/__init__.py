"""What the `plan` command and the Plan screen have in common: the fields to ask for, and the lines to show."""
