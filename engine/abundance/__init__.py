"""The estimators of abundance. Each returns an `Estimates`, and none imports another."""
