"""The statistics: pure functions from tables and options to frozen results."""

from engine.core import aliases

__version__ = "1.2.0"

aliases.install()
