"""Table schemas, JSON schemas, and the readers of users' files."""
