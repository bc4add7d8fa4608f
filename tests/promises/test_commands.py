"""A script that runs an earlier release's commands keeps working."""

import pytest

from tests.promises.commands import commands
from tests.promises.releases import RELEASES, recorded


@pytest.mark.parametrize(
    ("release", "command"),
    [(release, each) for release in RELEASES for each in recorded(release, "commands.json")],
)
def test_a_command_keeps_its_arguments_flags_choices_and_defaults(release, command):
    old, new = recorded(release, "commands.json")[command], commands()[command]
    assert old.keys() <= new.keys()
    for name, now in new.items():
        before = old.get(name, now | {"required": False})
        assert now["required"] <= before["required"], name
        assert now["takes_value"] == before["takes_value"], name
        assert now["default"] == before["default"] or before["default"] is None, name
        if now["choices"]:
            assert set() < set(before["choices"]) <= set(now["choices"]), name
