"""Keeps the imports of earlier releases working, and giving the very same objects."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

from engine.core.old_paths import OLD_PATHS

_MOVED_OUT = {homes[0]: homes[1:] for homes in OLD_PATHS.values() if len(homes) > 1}


def install() -> None:
    """Every old path is under a package that imports `engine`, which calls this."""
    if not any(isinstance(finder, _Finder) for finder in sys.meta_path):
        sys.meta_path.insert(0, _Finder())


class _Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None = None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name in _MOVED_OUT:
            return _with_moved_names(PathFinder.find_spec(name, path))
        if name in OLD_PATHS:
            loader: Any = _Alias()
            return ModuleSpec(name, loader, is_package=not OLD_PATHS[name])
        return None


class _Alias:
    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        name = module.__name__
        if OLD_PATHS[name]:
            # The import system hands out whatever a loader leaves here.
            sys.modules[name] = import_module(OLD_PATHS[name][0])
            return

        # A package that is gone stays empty. Were it an alias too, importing an old module under
        # it would overwrite any new subpackage of the same name.
        def submodule(leaf: str) -> ModuleType:
            if f"{name}.{leaf}" not in OLD_PATHS:
                raise _no_attribute(name, leaf)
            return import_module(f"{name}.{leaf}")

        vars(module)["__getattr__"] = submodule


def _with_moved_names(spec: ModuleSpec | None) -> ModuleSpec | None:
    """The module as it is, but looking in their new homes for the names that it has lost."""
    if spec is None or spec.loader is None:
        return spec
    name, is_package = spec.name, spec.submodule_search_locations is not None

    def moved(attribute: str) -> Any:
        # `from package import module` asks for an attribute before it looks for a file.
        is_module = is_package and PathFinder.find_spec(attribute, spec.submodule_search_locations)
        if not (attribute.startswith("_") or is_module):
            for home in map(import_module, _MOVED_OUT[name]):
                if attribute in vars(home):
                    return vars(home)[attribute]
        raise _no_attribute(name, attribute)

    def create_module(_: ModuleSpec) -> ModuleType:
        module = ModuleType(name)
        vars(module)["__getattr__"] = moved
        return module

    vars(spec.loader)["create_module"] = create_module
    return spec


def _no_attribute(module: str, attribute: str) -> AttributeError:
    return AttributeError(f"module {module!r} has no attribute {attribute!r}")
