"""What assessments do with any series of estimates: a trend, and a limit on removals."""
