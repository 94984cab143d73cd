"""What the draught gauges say about the ship."""
