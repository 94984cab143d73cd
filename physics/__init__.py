"""Ship theory as pure functions and frozen dataclasses. Metres, tonnes, seconds; x forward, y starboard, z up."""
