"""The Python names that whichever release is on the path offers, and what each can be called with.

A name is offered if it is in `shorecount.__all__`, or is a public attribute of a class there. Those
classes include all that the functions return. The records of 1.0 and 1.1 also pin the public names
of every inner module, and those are kept. A member is written `Class.member`.
"""

import dataclasses
import inspect

PACKAGES = ("engine", "schemas", "service", "shorecount")
_POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def offered_names():
    """By module, the names with the `parameters` of those that have any."""
    import shorecount

    described = {}
    for name in sorted(shorecount.__all__):
        value = getattr(shorecount, name)
        described[name] = parameters(value)
        if inspect.isclass(value):
            described |= {f"{name}.{member}": each for member, each in members(value).items()}
    return {"shorecount": described}


def members(kind):
    """A class's methods, properties and fields, but none that it only inherits from a library."""
    names = {name for base in kind.__mro__ if _is_ours(base) for name in vars(base)}
    found = {name: parameters(getattr(kind, name)) for name in names if _is_public(name)}
    if dataclasses.is_dataclass(kind):
        found |= {each.name: None for each in dataclasses.fields(kind) if _is_public(each.name)}
    found |= dict.fromkeys(getattr(kind, "_declared_fields", ()))  # a marshmallow schema's
    return dict(sorted(found.items()))


def _is_public(name):
    return not name.startswith("_") or name in ("__call__", "__getitem__", "__iter__", "__len__")


def _is_ours(value):
    return (getattr(value, "__module__", None) or "").split(".")[0] in PACKAGES


def parameters(value):
    """A [name, kind] for each, and then its default if it has one. None for a plain value."""
    if inspect.isclass(value):
        constructors = (value.__init__, value.__new__)
        if not (dataclasses.is_dataclass(value) or any(map(_is_ours, constructors))):
            return None
    elif not (inspect.isroutine(value) and _is_ours(value)):
        return None
    return [
        [each.name, each.kind.name, *_default(each)]
        for each in inspect.signature(value).parameters.values()
    ]


def _default(parameter):
    if parameter.default is parameter.empty:
        return []
    is_plain = isinstance(parameter.default, bool | int | float | str | None)
    return [repr(parameter.default) if is_plain else "..."]


def broken_calls(old, new):
    """Why a call that suited the `old` parameters may fail, or mean something else, with `new`."""
    if old is None:
        return []
    if new is None:
        return ["is no longer a function or class"]
    now = {name: (place, kind, default) for place, (name, kind, *default) in enumerate(new)}
    causes = []
    for place, (name, kind, *default) in enumerate(old):
        if kind.startswith("VAR_"):
            if kind not in [each[1] for each in new]:
                causes.append(f"no longer takes any number of {name}")
        elif name not in now:
            causes.append(f"has lost {name}")
        elif kind in _POSITIONAL and now[name][:2] not in [(place, kind), (place, _POSITIONAL[1])]:
            causes.append(f"has moved {name}")
        elif default and default != now[name][2]:
            causes.append(f"has changed the default of {name}")
    known = {each[0] for each in old}
    return causes + [
        f"now needs {name}"
        for name, kind, *default in new
        if not (name in known or default or kind.startswith("VAR_"))
    ]
