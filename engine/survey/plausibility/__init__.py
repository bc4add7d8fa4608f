"""Statistics that find the ordinary slips in a survey's tables."""
