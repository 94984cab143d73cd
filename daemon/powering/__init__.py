"""The optional `[powering]` section, and expected against measured power. Only a vessel that has it imports this."""
