import pytest
from click.testing import CliRunner

from service.cli import main
from tests.schemas.importers.granite_canyon.made_up import day, zipped

LOGS = {"Data/2031/a.txt": day(), "Data/2031/b.dat": day("01/11/2031"), "Data/n.csv": "a,b\n1,2"}


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "clone/Data/2031").mkdir(parents=True)
    for name, text in LOGS.items():
        (tmp_path / "clone" / name).write_text(text)
    (tmp_path / "zipped").mkdir()
    (tmp_path / "zipped/logs.zip").write_bytes(zipped(LOGS))
    return tmp_path


@pytest.mark.parametrize("path", ["clone", "clone/Data/2031/a.txt", "zipped", "zipped/logs.zip"])
def test_a_command_says_that_they_are_logs_and_how_to_import_them(folder, path):
    result = CliRunner().invoke(main, ["estimate", str(folder / path)])
    assert result.exit_code == 1
    assert "These are field logs" in result.stderr
    assert "shorecount import granite-canyon" in result.stderr


def test_a_survey_that_has_logs_beside_it_is_told_its_own_faults(folder):
    (folder / "clone/effort.csv").write_text("start,end\nx,y\n")
    assert "field logs" not in CliRunner().invoke(main, ["validate", str(folder / "clone")]).stderr
