"""Finding out what a broker, port or log carries, and the settings that would read it."""
