"""Which sensors can be believed, and their readings freed of spikes, waves and sloshing."""
