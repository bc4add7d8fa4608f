"""Imports each old path given as the first of the project's modules, and prints those that fail.

Each gets a fork of this process, which has loaded the slow libraries and nothing of the project.
"""

import os
import sys
from importlib import import_module

LIBRARIES = ("flask_smorest", "pandas", "pandera.pandas", "scipy.optimize", "scipy.stats")


def check(old, new):
    assert "engine" not in sys.modules
    module = import_module(old)
    assert module is import_module(new), f"{old} is not {new}"
    assert module.__name__ == module.__spec__.name == new


if __name__ == "__main__":
    for library in LIBRARIES:
        import_module(library)
    for pair in sys.argv[1:]:
        if not os.fork():
            try:
                check(*pair.split("="))
            except Exception as error:
                print(pair, repr(error), flush=True)
            os._exit(0)
        assert os.wait()[1] == 0
