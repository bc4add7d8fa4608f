"""Public archives, turned into ordinary survey tables."""
