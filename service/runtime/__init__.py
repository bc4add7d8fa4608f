"""The running service: its settings, processes, logs and metrics."""
