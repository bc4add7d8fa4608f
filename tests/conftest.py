import os
import sys

import pytest

from engine.core.problems import Notice
from engine.core.warning_codes import CODES

# Test workers share the cores, and the matrices are small.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

# Each of these takes a minute or more. Begun last, it would leave the other worker idle.
SLOWEST = ("test_figures.py", "test_packaging.py", "test_r_package.py")


def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: item.path.name not in SLOWEST)


@pytest.fixture(autouse=True)
def _every_code_is_listed(monkeypatch):
    """A code that reaches `Notice` through a variable is not found by reading the source."""
    unlisted, make = set(), Notice.__init__

    def checked(self, *args, **kwargs):
        make(self, *args, **kwargs)
        # The service also passes on the codes that a request brings.
        maker = sys._getframe(1).f_globals["__name__"]
        if self.code not in CODES and maker.startswith(("engine.", "schemas.")):
            unlisted.add(self.code)

    monkeypatch.setattr(Notice, "__init__", checked)
    yield
    assert not unlisted, "add these to engine/core/warning_codes.py"
