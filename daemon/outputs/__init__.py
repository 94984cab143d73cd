"""What the monitor tells other equipment: NMEA 0183, Signal K, a horn, shore and Prometheus."""
