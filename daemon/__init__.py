"""Vessel files, the monitor, alarms, the MQTT service and the voyage record."""
