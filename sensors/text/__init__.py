"""The one place where a user's file becomes text, a table or a checked TOML document."""
