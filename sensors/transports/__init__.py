"""Serial, TCP and UDP links that reconnect by themselves."""
