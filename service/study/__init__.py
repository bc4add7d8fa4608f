"""Running a simulation study: its workers, its checkpoint and its table."""
