import pandas as pd
import pytest
from click.testing import CliRunner

from schemas.readers import read_folder
from schemas.survey.tables import SURVEY
from service.cli import main
from tests.schemas.importers.granite_canyon.made_up import day, edited, shifts


@pytest.fixture
def run(tmp_path):
    (tmp_path / "logs").mkdir()

    def run(logs, *flags):
        for name, text in logs.items():
            (tmp_path / "logs" / name).write_text(text)
        paths = [str(tmp_path / "logs"), str(tmp_path / "survey")]
        return CliRunner().invoke(main, ["import", "granite-canyon", *paths, *flags])

    return run


def test_the_folder_is_a_valid_survey_with_its_fixes(run, tmp_path):
    result = run({"a.dat": day()})
    assert (result.exit_code, result.stdout) == (0, "")
    survey = read_folder(tmp_path / "survey", SURVEY)
    assert (shifts(survey.frames)["whales"].tolist(), survey.warnings) == ([2, 4, 5], ())
    assert len(pd.read_csv(tmp_path / "survey" / "fixes.csv")) == 6


def test_every_skipped_line_is_in_the_notes_and_with_verbose_on_the_screen(run, tmp_path):
    logs = {f"{n}.dat": edited(day(f"01/1{n}/2031"), 9, "\t1\tBBB", "\t?\tBBB") for n in (0, 1)}
    brief, full = run(logs).stderr, run(logs, "--force", "--verbose").stderr
    assert ("0.dat, line 9" in brief, "1.dat, line 9" in brief) == (True, False)
    assert "1.dat, line 9" in full
    notes = pd.read_csv(tmp_path / "survey" / "import_notes.csv").query("code == 'damaged_line'")
    assert notes[["file", "line"]].to_numpy().tolist() == [["0.dat", 9], ["1.dat", 9]]


@pytest.mark.parametrize("flag", ["secondary", "ST*=South"])
def test_a_flag_gives_the_station(run, tmp_path, flag):
    logs = {"NT.dat": day(), "ST.dat": day(place="", size=1)}
    refused = run(logs)
    assert (refused.exit_code, "--station" in refused.stderr) == (1, True)
    assert not (tmp_path / "survey").exists()
    assert run(logs, "--station", "west").exit_code == 2
    assert run(logs, "--station", flag).exit_code == 0
    assert "secondary" in (tmp_path / "survey" / "effort.csv").read_text()


def test_only_force_overwrites(run):
    run({"a.dat": day()})
    refused = run({"b.dat": day(size=3)})
    assert (refused.exit_code, "--force" in refused.stderr) == (1, True)
    assert run({}, "--force", "--exclude", "a.dat").exit_code == 0


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1", "@SUM(1)", " =1"])
def test_a_name_that_a_spreadsheet_would_run_is_written_as_a_path_to_the_same_file(
    run, tmp_path, name
):
    run({name: day()})
    for table in "fixes", "import_notes":
        assert set(pd.read_csv(tmp_path / "survey" / f"{table}.csv")["file"]) == {f"./{name}"}
