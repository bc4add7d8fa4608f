"""The figure and the table of matching by probability."""

from collections.abc import Sequence

from engine.abundance.double_count.pairing.probability.diagnostics import Lags
from engine.abundance.double_count.pairing.probability.matcher import MatchingFit
from engine.core.seasons import season_label
from service.report.drawing import INK, SKY, Plate
from service.report.lattice import Panel, Scale, Style, by_sheet, lattice
from service.report.table import Table
from service.report.words import number

_ALL, _ONE_POD = Style("bars", SKY, "All pairs of sightings"), Style("line", INK, "Judged one pod")


def lags_figure(seasons: Sequence[Lags]) -> Plate | None:
    """Each season is scaled by its pairs in view, so that all share one axis."""
    if not seasons:
        return None
    panels, highest = [], 0.01
    for each in seasons:
        pairs, one_pod = (x / max(each.pairs.sum(), 1) for x in (each.pairs, each.one_pod))
        marks = [(_ALL, each.minutes, pairs), (_ONE_POD, each.minutes, one_pod)]
        note = f"offset {number(each.fit.time_offset_minutes, 1)} min"
        panels.append(Panel(season_label(each.fit.season), marks, note))
        highest = max(highest, pairs.max(), one_pod.max())
    reach = float(seasons[0].minutes[-1]) + 0.6
    across = Scale("Secondary's time less the primary's, after the offset (minutes)", reach, -reach)
    up = Scale("Share of the pairs", 1.06 * highest)
    caption = (
        "The bars count every pair of a primary and a secondary sighting. Different pods make the "
        "level floor, and pods that both stations saw make the peak. The line is the part that "
        "the matching takes to be one pod. It should be as high as the bars stand above the floor, "
        "and fall to zero where they level off."
    )
    sheets = [lattice(panels[part], across, up) for part in by_sheet(len(panels))]
    return Plate("matching", "How far apart the two stations put a pod", caption, sheets)


def fits_table(fits: Sequence[MatchingFit]) -> Table | None:
    rows = [
        [
            season_label(fit.season),
            number(fit.time_offset_minutes, 2),
            number(fit.time_error_minutes, 2),
            number(100 * fit.distance_offset, 1),
            number(100 * fit.distance_error, 1),
            *map(number, (fit.both, fit.split, fit.score_matches, fit.false_score_matches)),
        ]
        for fit in fits
    ]
    if not rows:
        return None
    return Table(
        "What the matching learnt",
        "An offset is the steady difference between the stations, the secondary's less the "
        "primary's, and an error is the typical difference about it, for a pod at the season's "
        "median distance. Split pods are those that one station recorded as two. The last columns "
        "give the memorandum's matches, and how many of them are expected to be different pods.",
        [
            *("Season", "Time offset (min)", "Time error (min)"),
            *("Distance offset (%)", "Distance error (%)", "Pods seen by both", "Split"),
            *("Matches by score", "False"),
        ],
        rows,
    )
