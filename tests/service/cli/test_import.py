import pytest
from click.testing import CliRunner

from schemas.readers import read_folder
from schemas.survey.tables import SURVEY
from service.cli import main
from tests.schemas.importers.eranalysis.simulated_archive import write_archive


@pytest.fixture
def run(tmp_path):
    write_archive(tmp_path / "clone" / "ERAnalysis" / "data")
    arguments = ["import", "eranalysis", str(tmp_path / "clone"), str(tmp_path / "survey")]
    return lambda *flags: CliRunner().invoke(main, [*arguments, *flags])


@pytest.mark.parametrize(
    ("flags", "tables", "periods"), [((), 5, 7), (("--corrected",), 5, 7), (("--census",), 2, 2)]
)
def test_the_folder_is_a_valid_survey(run, tmp_path, flags, tables, periods):
    result = run(*flags)
    assert (result.exit_code, result.stdout) == (0, "")
    assert "northbound" in result.stderr
    frames = read_folder(tmp_path / "survey", SURVEY).frames
    assert (len(frames), len(frames["effort"])) == (tables, periods)


def test_only_force_overwrites(run, tmp_path):
    run()
    seasons = tmp_path / "survey" / "seasons.csv"
    refused = run("--corrected")
    assert (refused.exit_code, "--force" in refused.stderr) == (1, True)
    assert "1995-11-30" in seasons.read_text()
    assert run("--corrected", "--force").exit_code == 0
    assert "1995-12-01" in seasons.read_text()


def test_a_census_is_not_mixed_into_the_survey(run):
    run()
    result = run("--census", "--force")
    assert (result.exit_code, "of another survey" in result.stderr) == (1, True)
    assert run("--census", "--corrected").exit_code == 2


def test_a_broken_archive_writes_nothing(run, tmp_path):
    (tmp_path / "clone" / "ERAnalysis" / "data" / "Primary.rda").write_text("<html>")
    result = run()
    assert (result.exit_code, "Primary.rda cannot be read" in result.stderr) == (1, True)
    assert not (tmp_path / "survey").exists()
