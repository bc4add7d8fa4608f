"""From the cells of one column to numbers, times and words."""
