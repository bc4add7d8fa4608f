import os
from pathlib import Path

import pytest

from engine.core.problems import InvalidInput
from schemas.base.limits import Limits
from service.runtime.settings import Settings


@pytest.fixture
def settings(monkeypatch):
    def read(*datasets, given=None, **variables):
        monkeypatch.setattr(os, "environ", {f"SHORECOUNT_{k}": v for k, v in variables.items()})
        try:
            return Settings.from_environment(datasets, **given or {})
        finally:
            monkeypatch.undo()

    return read


def test_variables_set_settings_and_limits(settings):
    assert settings() == Settings()
    read = settings(WORKERS="4", TIME_LIMIT="0.5", TOKEN="s3cret\n", MAX_ROWS="10")
    assert read == Settings(workers=4, time_limit=0.5, token="s3cret", limits=Limits(rows=10))
    assert "s3cret" not in repr(read)


def test_an_option_overrides_its_variable(settings):
    read = settings(given={"port": 9000, "workers": None}, PORT="not read", WORKERS="3")
    assert (read.port, read.workers) == (9000, 3)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("WORKERS", "0"),
        ("PORT", "70000"),
        ("TIME_LIMIT", "nan"),
        ("WAIT_LIMIT", "0"),
        ("TOKEN", ""),
        ("LOG_LEVEL", "loud"),
        ("MAX_BODY_BYTES", "10MB"),
        ("DATASETS", "enp"),
        ("DATASETS_DIR", ""),
    ],
)
def test_a_bad_value_is_refused_by_name(settings, name, text):
    with pytest.raises(InvalidInput, match=f"SHORECOUNT_{name}:"):
        settings(**{name: text})


def test_datasets_come_from_a_folder_a_variable_and_options(settings, tmp_path):
    for folder in ("north", "..data", "lost+found"):
        (tmp_path / folder).mkdir()
    for file in ("south.xlsx", "~$south.xlsx", "README.md"):
        (tmp_path / file).touch()
    assert settings("c=z=1", DATASETS="a=x, b=y", DATASETS_DIR=str(tmp_path)).datasets == {
        "north": tmp_path / "north",
        "south": tmp_path / "south.xlsx",
        "a": Path("x"),
        "b": Path("y"),
        "c": Path("z=1"),
    }


@pytest.mark.parametrize("pairs", [["demo=x"], ["a/b=x"], ["=x"], ["a=x", "a=y"]])
def test_a_dataset_needs_a_plain_name_of_its_own(settings, pairs):
    with pytest.raises(InvalidInput, match="name"):
        settings(*pairs)
