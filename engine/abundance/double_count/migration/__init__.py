"""From the whales of each period watched to a season's total."""
