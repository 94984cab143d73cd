"""Alerts and heel as NMEA 0183 sentences, and the commands that come back."""
