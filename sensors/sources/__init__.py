"""The instruments named in keelwatch.toml: their settings, and the tasks that read them."""
