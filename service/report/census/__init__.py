"""The census's part of the report."""
