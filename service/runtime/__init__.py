"""What the service runs on: its settings, worker processes, connections, logs and metrics."""
