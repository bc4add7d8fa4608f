"""The tables, requests and answers of the molt counts."""
