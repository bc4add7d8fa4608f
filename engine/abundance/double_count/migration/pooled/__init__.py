"""Migration curves that borrow their shape from the other seasons."""
