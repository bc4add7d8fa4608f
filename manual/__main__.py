"""python -m manual [MODULE ...] rewrites the reference tables, and the figures from real data."""

import os
import sys

from service.runtime.blas import ONE_THREAD

os.environ.update(ONE_THREAD)  # before anything imports numpy

import pytest

from manual.figures import MODULES, figures_of
from manual.reference import write_reference

if unknown := set(sys.argv[1:]) - set(MODULES):
    sys.exit(f"There is no module {min(unknown)}. Choose among {', '.join(MODULES)}.")
write_reference()
faults = []
for module in sys.argv[1:] or MODULES:
    try:
        for figure in figures_of(module):
            figure.write()
            faults += figure.faults()
    except pytest.skip.Exception as absent:
        faults.append(f"The figures of {module} are not remade: it {absent}.")
sys.exit("\n".join(faults) or None)
