"""Speed and memory, each against its target. `make bench` runs them."""
