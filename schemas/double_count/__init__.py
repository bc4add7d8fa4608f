"""The requests, answers and derived tables of the double count."""
