"""Importing matplotlib, whatever MPLBACKEND says.

A notebook sets that variable for every program that it starts, and matplotlib will not load where
the backend that it names is not installed. The report's figures need no backend.
"""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress


@contextmanager
def tolerating_any_backend() -> Iterator[None]:
    """Import matplotlib within this. The caller's own plots still get the backend that is named."""
    if "matplotlib" in sys.modules or not os.environ.get("MPLBACKEND"):
        yield
        return
    backend = os.environ.pop("MPLBACKEND")
    try:
        yield
    finally:
        os.environ["MPLBACKEND"] = backend
    with suppress(ValueError):
        sys.modules["matplotlib"].rcParams["backend"] = backend
