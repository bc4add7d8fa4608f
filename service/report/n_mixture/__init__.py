"""The N-mixture model's part of the report."""
