"""A record's part of the report, and its figure."""
