"""A module for each page that has figures from the real data. Its `figures` yields them."""
