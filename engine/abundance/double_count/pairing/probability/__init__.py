"""Matching by probability. docs/matching-model.md describes the model."""
