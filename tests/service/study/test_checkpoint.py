"""Which checkpoints a study resumes."""

import json
import shutil
from dataclasses import asdict, replace

import pytest

from engine.core.problems import InvalidInput
from engine.simulation import SimulationSettings
from engine.simulation.study import METHODS, Design, Outcome, run_replicate
from engine.simulation.study_summary import summarise
from service.exports.json_text import to_json
from service.study.checkpoint import as_begun, open_checkpoint, record
from tests.promises.comparison import assert_kept
from tests.promises.releases import FOLDER, recorded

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


@pytest.fixture
def first(tmp_path):
    """A checkpoint that release 1.0 wrote, and its design as a program of that release made it."""
    path = shutil.copy(FOLDER / "1.0.0" / "checkpoint_day.jsonl", tmp_path / "study")
    settings = SimulationSettings(3, 3, 2, abundance=5000.0, periods_a_watch=1.0)
    return path, lambda: Design(settings, "day")


def assert_as_the_first_release_found(design, done):
    summary = summarise(design, [done[number] for number in range(3)])
    found = json.loads(to_json(asdict(summary)))
    assert_kept(recorded("1.0.0", "study_day.json.xz"), found, ["methods"])


def test_a_program_of_the_first_release_resumes_its_study_unchanged(first):
    path, make = first
    design = make()
    paths = {design: path}
    done = open_checkpoint(path, design, False)
    done[2] = run_replicate(design, 2)
    assert_as_the_first_release_found(design, done)
    record(paths[design], 2, done[2])
    assert_as_the_first_release_found(design, open_checkpoint(path, design, False))


def test_the_two_revised_methods_are_never_blended_though_the_design_is_made_anew(first):
    path, make = first
    done = open_checkpoint(path, make(), False)
    done[2] = run_replicate(make(), 2)
    with pytest.raises(InvalidInput, match=r"revised method of release 1\.0"):
        summarise(make(), list(done.values()))
    record(path, 2, done[2])
    assert_as_the_first_release_found(make(), done)
    assert_as_the_first_release_found(make(), open_checkpoint(path, make(), False))


def test_a_program_of_the_second_release_still_asks_how_a_study_began(first, tmp_path):
    path, make = first
    design = make()
    begun = as_begun(path, design)
    assert (begun.first_release, design.first_release) == (True, False)
    assert list(open_checkpoint(path, begun, False)) == [0, 1]
    assert as_begun(written(tmp_path / "new", lambda _: None), DESIGN) == DESIGN


def test_a_design_is_left_alone_by_a_first_checkpoint_that_it_does_not_resume(first):
    path, make = first
    other, afresh = replace(make(), matcher="pair"), make()
    with pytest.raises(InvalidInput, match="other settings"):
        open_checkpoint(path, other, False)
    assert open_checkpoint(path, afresh, True) == {}
    assert (other.first_release, afresh.first_release) == (False, False)


def test_a_checkpoint_keeps_to_its_own_methods(tmp_path):
    path = written(tmp_path / "study", lambda header: header["design"].pop("methods"))
    assert list(open_checkpoint(path, DESIGN, False)[3]) == ["published", "revised"]
    with pytest.raises(InvalidInput, match="other settings"):
        open_checkpoint(path, replace(DESIGN, methods=(*METHODS, "pooled")), False)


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
