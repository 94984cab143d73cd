"""What the ship herself shows, set against what her loading sheet says."""
