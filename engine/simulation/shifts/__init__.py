"""Simulated counts in 90-minute shifts, and studies of the N-mixture model on them."""
