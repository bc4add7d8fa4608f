"""Which checkpoints a study resumes."""

import json
from dataclasses import replace

import pytest

from engine.core.problems import InvalidInput
from engine.simulation import SimulationSettings
from engine.simulation.study import METHODS, Design, Outcome
from service.study.checkpoint import as_begun, open_checkpoint, record

DESIGN = Design(SimulationSettings(seed=4), "known")


def written(path, edit):
    open_checkpoint(path, DESIGN, False)
    record(path, 3, dict.fromkeys(METHODS, Outcome(failure="No whales.")))
    first, *rest = path.read_text().splitlines(keepends=True)
    header = json.loads(first)
    edit(header)
    path.write_text("".join([json.dumps(header), "\n", *rest]))
    return path


def test_another_version_resumes_it(tmp_path):
    path = written(tmp_path / "study", lambda header: header.update(version="0.9"))
    assert list(open_checkpoint(path, DESIGN, False)) == [3]


def test_the_first_release_s_study_goes_on_only_with_its_own_revised_method(tmp_path):
    def as_first_written(header):
        header["simulated_study"] = 1
        del header["design"]["first_release"]

    path = written(tmp_path / "study", as_first_written)
    assert as_begun(path, DESIGN).first_release
    assert list(open_checkpoint(path, as_begun(path, DESIGN), False)) == [3]
    with pytest.raises(InvalidInput, match="begun by release"):
        open_checkpoint(path, DESIGN, False)
    assert as_begun(written(tmp_path / "new", lambda _: None), DESIGN) == DESIGN


@pytest.mark.parametrize("name", ["calibration_pods", "night"])
def test_a_setting_that_the_file_lacks_is_at_its_default(tmp_path, name):
    path = written(tmp_path / "study", lambda header: header["design"]["simulation"].pop(name))
    assert list(open_checkpoint(path, DESIGN, False)) == [3]
    night = replace(DESIGN.simulation.night, se=0)
    other = replace(DESIGN.simulation, **{name: night if name == "night" else 50})
    with pytest.raises(InvalidInput, match="other settings"):
        open_checkpoint(path, replace(DESIGN, simulation=other), False)


@pytest.mark.parametrize(
    "edit",
    [
        lambda header: header.update(simulated_study=99),
        lambda header: header["design"].update(a_later_setting=1),
    ],
)
def test_what_a_later_version_wrote_is_refused(tmp_path, edit):
    with pytest.raises(InvalidInput, match="later version"):
        open_checkpoint(written(tmp_path / "study", edit), DESIGN, False)
