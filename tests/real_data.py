"""The real survey and its reference results, which are not part of the project."""

import os
from pathlib import Path

import pytest

SHARED = Path(os.environ.get("SHORECOUNT_TEST_DATA", Path(__file__).parents[2] / "shared"))


def shared(relative):
    """The path of a real file or folder. Skips the test where it is absent."""
    path = SHARED / relative
    if not path.exists():
        pytest.skip(f"needs the real survey ({relative}), which is not distributed with shorecount")
    return path
