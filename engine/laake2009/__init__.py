"""Abundance from shore counts, after Laake et al. (2009). One step a module."""
