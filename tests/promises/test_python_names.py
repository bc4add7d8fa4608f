"""A program that imports an earlier release's names, and calls them as it did, keeps working."""

import inspect
import subprocess
import sys
from importlib import import_module
from typing import get_type_hints

import pytest

import shorecount
from engine.core.old_paths import OLD_PATHS
from tests.live_server import PATIENCE, ROOT
from tests.promises.python_names import broken_calls, members, offered_names, parameters
from tests.promises.releases import RELEASES, recorded


def breaks(path, names):
    module = import_module(path)
    for name, old in names.items():
        outer, _, member = name.partition(".")
        if not hasattr(module, outer):
            yield from [] if member else [f"{path}:{name} is gone"]
            continue
        value = getattr(module, outer)
        now = members(value) if member and inspect.isclass(value) else {"": parameters(value)}
        causes = broken_calls(old, now[member]) if member in now else ["is gone"]
        yield from (f"{path}:{name} {cause}" for cause in causes)


@pytest.fixture(scope="module", params=RELEASES)
def broken(request):
    """Found before the fixtures of each test are set up, since those wrap some constructors."""
    modules = recorded(request.param, "python_names.json")
    return [each for path, names in modules.items() for each in breaks(path, names)]


def test_every_public_name_imports_and_takes_its_old_arguments(broken):
    assert not broken, "\n".join(broken)


def test_a_new_release_pins_only_the_short_list_and_what_it_returns():
    (module, names), *others = offered_names().items()
    assert (module, others) == ("shorecount", [])
    assert {name.partition(".")[0] for name in names} == set(shorecount.__all__)
    assert {"Result.table", "Trend.gls", "Survey.tables"} <= names.keys()
    assert "Survey._checked" not in names
    for function in filter(inspect.isfunction, map(vars(shorecount).get, shorecount.__all__)):
        assert get_type_hints(function)["return"].__name__ in names


@pytest.mark.parametrize(
    ("new", "causes"),
    [
        (lambda a, b=1, *, c=2: 0, []),
        (lambda a, b=1, c=2, d=3, **more: 0, []),
        (lambda a, d=3, b=1, *, c=2: 0, ["has moved b"]),
        (lambda a, *, b=1, c=2: 0, ["has moved b"]),
        (lambda a, /, b=1, *, c=2: 0, ["has moved a"]),
        (lambda z, b=1, *, c=2: 0, ["has lost a", "now needs z"]),
        (lambda a, b, *, c=5: 0, ["has changed the default of b", "has changed the default of c"]),
    ],
)
def test_a_change_of_arguments_is_told_from_an_addition(new, causes, monkeypatch):
    monkeypatch.setattr(new, "__module__", "engine")
    either = "POSITIONAL_OR_KEYWORD"
    old = [["a", either], ["b", either, "1"], ["c", "KEYWORD_ONLY", "2"]]
    assert broken_calls(old, parameters(new)) == causes


@pytest.mark.parametrize("release", RELEASES)
def test_an_old_path_gives_the_very_same_objects_as_the_new(release):
    modules = recorded(release, "python_names.json")
    for path, homes in OLD_PATHS.items():
        if not homes:
            continue
        old = import_module(path)
        assert old is import_module(homes[0])
        parent, _, leaf = path.rpartition(".")
        assert getattr(import_module(parent), leaf) is old
        for name in [each for each in modules.get(path, ()) if "." not in each]:
            holders = [vars(each) for each in map(import_module, homes) if name in vars(each)]
            assert holders, f"{path}:{name} is in none of {homes}"
            assert getattr(old, name) is holders[0][name], f"{path}:{name}"


def test_an_old_path_may_be_the_first_import_of_a_process():
    """One path under each old package, and every one whose names now lie in several modules."""
    moved = {path: homes for path, homes in OLD_PATHS.items() if homes}
    chosen = {path.rpartition(".")[0]: path for path in moved}.values()
    pairs = [f"{p}={homes[0]}" for p, homes in moved.items() if p in chosen or len(homes) > 1]
    command = [sys.executable, "-m", "tests.promises.first_import", *pairs]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=PATIENCE)
    assert (done.returncode, done.stdout) == (0, ""), done.stderr


def test_a_path_that_no_release_had_is_still_an_error():
    with pytest.raises(ModuleNotFoundError):
        import_module("engine.laake2009.nothing")
    assert not hasattr(import_module("engine.laake2009"), "nothing")
    assert not hasattr(import_module("engine.laake2009.screening"), "nothing")
