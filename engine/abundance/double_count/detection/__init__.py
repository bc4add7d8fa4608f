"""The chance that a pod is seen, its true size, and the whales that it stands for."""
