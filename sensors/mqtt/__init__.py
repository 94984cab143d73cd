"""The one way to connect to an MQTT broker, and the payloads of the native sensor topics."""
