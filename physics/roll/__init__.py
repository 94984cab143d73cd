"""The natural roll period, and the GM that follows from it."""
