"""The tables, requests and answers of aerial g(0)."""
