"""The statistics: pure functions from tables and options to frozen results."""

__version__ = "1.0.0"
