"""What makes the manual's reference tables, and its figures from the real data."""
