"""Bytes to readings: transports, decoders, sensor health and the ship simulator."""
