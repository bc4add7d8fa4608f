"""Migration curves that borrow their shape from the other seasons. See docs/derivations.md."""
