"""Bridge alerts: what is wrong, and the life of each alert from raised to acknowledged and cleared."""
