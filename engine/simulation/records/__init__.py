"""Simulated records, which have a survey of each protocol, and studies on them."""
