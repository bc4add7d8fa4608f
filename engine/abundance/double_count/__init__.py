"""Abundance from two stations' counts of pods, after Laake et al. (2009)."""
