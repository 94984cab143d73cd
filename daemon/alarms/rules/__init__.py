"""What raises each alert. A new alert is one function and one entry in its subject's RULES."""
