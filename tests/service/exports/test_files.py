import csv
import errno
import io
import os

import numpy as np
import pandas as pd
import pytest

from engine.core.problems import NotEstimable
from schemas.readers import read_folder, read_tables
from schemas.survey.tables import SURVEY
from service.exports import files
from service.exports.csv_text import export_csv
from service.exports.files import write_file, write_files, write_tables
from tests.service.small_survey import small_survey


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


@pytest.mark.parametrize("has_links", [True, False])
def test_nothing_is_overwritten_without_force(tmp_path, monkeypatch, has_links):
    def no_link(*_):
        raise OSError(errno.EPERM, "not supported")

    if not has_links:
        monkeypatch.setattr(os, "link", no_link)
    write_file(tmp_path / "a", "first")
    with pytest.raises(FileExistsError, match="--force"):
        write_files({tmp_path / "b": "new", tmp_path / "a": "second"})
    assert contents(tmp_path) == {"a": "first"}
    write_file(tmp_path / "a", b"second", force=True)
    assert contents(tmp_path) == {"a": "second"}


def test_a_file_that_appears_during_the_write_is_kept(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "fsync", lambda _: (tmp_path / "a").write_text("theirs"))
    with pytest.raises(FileExistsError):
        write_file(tmp_path / "a", "ours")
    assert contents(tmp_path) == {"a": "theirs"}


def test_a_full_disk_leaves_the_old_files_whole(tmp_path, monkeypatch):
    write_files({tmp_path / "a": "old", tmp_path / "b": "old"})
    room = iter([True, False])

    def fsync(_):
        if not next(room):
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(files.os, "fsync", fsync)
    with pytest.raises(OSError, match="No space") as caught:
        write_files({tmp_path / "a": "new", tmp_path / "b": "new"}, force=True)
    assert caught.value.filename == str(tmp_path / "b")
    assert contents(tmp_path) == {"a": "old", "b": "old"}


@pytest.mark.parametrize("observer", ["NA", "007", "=1+1", "-A", 'O"Neil, é; x'])
def test_a_survey_folder_reads_back_unchanged(tmp_path, observer):
    tables = small_survey(observer)
    tables["sightings"][0] |= {"distance_km": 0.1 + 0.2, "solo": True, "observer": observer}
    tables["sightings"][1]["time"] += ".000250"
    tables["seasons"] = [{"season": 2006, "migration_start": "2006-12-01", "migration_days": 90}]
    survey = read_tables(tables, SURVEY)
    write_tables(tmp_path, survey.frames)
    again = read_folder(tmp_path, SURVEY)
    assert again.frames["effort"]["observer"].tolist() == [observer] * 2
    assert again.sha256 == survey.sha256


def test_two_surveys_are_never_mixed_in_a_folder(tmp_path):
    (tmp_path / "paired.csv").write_text("of another survey")
    with pytest.raises(FileExistsError, match="another survey"):
        write_tables(tmp_path, read_tables(small_survey(), SURVEY).frames, force=True)
    assert list(contents(tmp_path)) == ["paired.csv"]


def test_an_export_keeps_text_as_text_and_numbers_as_numbers():
    texts = ["=1+1", "+1", "-1", "@A1", "\tx", " =1", "a;=1", "a,\n=1", "1987/88"]
    frame = pd.DataFrame({"=name": texts, "value": -1 / 3, "kind": pd.Categorical(["=x"] * 9)})
    text = export_csv(frame)
    header, *rows = csv.reader(io.StringIO(text))
    assert header == ["'=name", "value", "kind"]
    assert [row[0] for row in rows] == ["'" + each for each in texts[:6]] + texts[6:]
    assert {(float(row[1]), row[2]) for row in rows} == {(-1 / 3, "'=x")}
    assert '"a;=1"' in text


def test_an_export_holds_no_number_that_is_not_finite():
    frame = pd.DataFrame({"season": [1, 2], "se": [1.5, np.nan]})
    assert export_csv(frame, may_be_missing=("se",)) == "season,se\n1,1.5\n2,\n"
    with pytest.raises(NotEstimable, match="se"):
        export_csv(frame)
    with pytest.raises(NotEstimable, match="se"):
        export_csv(frame.fillna(np.inf), may_be_missing=("se",))
