"""Matching by probability. docs/double-count-derivation.md describes the model."""
