"""The requests and answers of the shore census."""
