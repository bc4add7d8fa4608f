from engine.core.problems import Fault, InvalidInput, Notice
from engine.core.seasons import season_notice
from service.exports.messages import fault_lines, warning_lines


def test_each_code_has_one_line_and_the_serious_come_first():
    notices = [season_notice("duplicate_rows", year, "rows repeat.") for year in (2001, 2002, 2003)]
    notices += [Notice("poor_conditions", "Fog."), season_notice("run_of_zeros", 2002, "a gap.")]
    assert warning_lines(notices, "See all.") == [
        "Warning (serious, run_of_zeros): 2002/03: a gap.",
        "Warning (caution, duplicate_rows): 2001/02: rows repeat. [2 more: 2002/03, 2003/04]",
        "Warning (note, poor_conditions): Fog.",
        "5 warnings in all. See all.",
    ]
    assert len(warning_lines(notices, "", verbose=True)) == 5


def test_there_are_at_most_ten_lines_and_every_code_is_named():
    notices = [Notice(f"code_{n}", "Text.") for n in range(30)] + [Notice("run_of_zeros", "Gap.")]
    lines = warning_lines(notices, "")
    assert len(lines) == 10
    assert "run_of_zeros" in lines[0]
    assert all(notice.code in "".join(lines) for notice in notices)


def test_faults_are_grouped_by_cause():
    faults = [Fault(f"It overlaps row {n - 1}.", "effort", n, "start", "x") for n in (3, 5, 9)]
    refusal = InvalidInput([*faults, Fault("Too small.", "sightings", 2, "pod_size", "0")], 250)
    assert fault_lines(refusal, "See all.") == [
        "250 faults.",
        "effort, row 3, start = 'x': It overlaps row 2. [2 more like it: rows 5, 9]",
        "sightings, row 2, pod_size = '0': Too small.",
        "... and 246 more. See all.",
    ]
    assert len(fault_lines(refusal, "", verbose=True)) == 6


def test_a_code_with_two_severities_has_a_line_for_each():
    notices = [Notice("stray_log", "A test."), Notice("stray_log", "A count.", severity="serious")]
    assert warning_lines(notices, "") == [
        "Warning (serious, stray_log): A count.",
        "Warning (caution, stray_log): A test.",
    ]
