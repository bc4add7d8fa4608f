"""A shore survey: its tables, their checks, and the requests that carry them."""
