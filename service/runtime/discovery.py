"""Routes and commands are found by name, so that adding one edits no list."""

import importlib
import pkgutil
from typing import Any


def discover(package: str, attribute: str) -> list[Any]:
    """The `attribute` of each module in or under `package` that has one, in order of name."""
    found = pkgutil.walk_packages(importlib.import_module(package).__path__, f"{package}.")
    modules = [importlib.import_module(name) for name in sorted(each.name for each in found)]
    return [getattr(module, attribute) for module in modules if hasattr(module, attribute)]
