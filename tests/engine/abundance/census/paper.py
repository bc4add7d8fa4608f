"""Tables 3, 7 and 8 of Reilly et al. (1983). Run it for the comparison in docs/census.md:

python -m tests.engine.abundance.census.paper ERAnalysis
"""

import sys
from pathlib import Path

import pandas as pd

from engine.abundance.census.census import estimate_census
from engine.abundance.census.options import Options
from engine.abundance.census.steps import assess_visibility, estimate_timing
from engine.core.seasons import season_label
from engine.survey.tables import Survey
from schemas.importers.eranalysis.census import import_census

# The errors of 1970/71 and 1975/76 are the roots of Table 8's variances, which its limits bear out.
# Table 3's 19 January for 1968/69 seems to be a misprint, since its parameters give 9 January.
PAPER = pd.DataFrame(
    [
        (1967, 11, 6.0679, 3.7900, 41, 1.212, 0.8004, 3077, 13095, 1276, 10593, 15597),
        (1968, 19, 4.8378, 6.4070, 44, 1.219, 0.9398, 3265, 11954, 1545, 8925, 14983),
        (1969, 8, 5.0684, 6.3140, 46, 1.218, 0.9546, 3399, 12408, 1619, 9234, 15582),
        (1970, 10, 6.6379, 4.9716, 65, 1.214, 0.9660, 3264, 11177, 1025, 9168, 13186),
        (1971, 14, 7.9561, 3.5195, 41, 1.215, 0.8774, 2667, 10414, 918, 8615, 12213),
        (1972, 16, 8.8199, 3.7417, 57, 1.212, 0.9546, 3684, 14534, 1348, 11892, 17176),
        (1973, 14, 7.5301, 4.3812, 49, 1.213, 0.9208, 3889, 14676, 1558, 11623, 17729),
        (1974, 12, 5.6951, 5.7946, 54, 1.207, 0.9451, 3836, 13110, 1366, 10434, 15786),
        (1975, 9, 6.0154, 4.9872, 39, 1.217, 0.9134, 4295, 15919, 1883, 12228, 19610),
        (1976, 12, 5.6979, 5.9680, 55, 1.218, 0.9340, 4720, 16621, 1798, 13096, 20146),
        (1977, 9, 6.7340, 4.6039, 21, 1.218, 0.9276, 3717, 14811, 2272, 10357, 19265),
        (1978, 11, 7.1149, 4.6383, 60, 1.213, 0.9451, 3927, 13676, 1127, 11467, 15885),
        (1979, 14, 5.1287, 7.2144, 48, 1.217, 0.9340, 4924, 17577, 2364, 11943, 22211),
    ],
    columns="season january scale shape days h theta whales abundance se lower upper".split(),  # noqa: SIM905
).set_index("season")


def paper_survey(source):
    """The archive's unscreened counts of the paper's 13 seasons."""
    tables = import_census(Path(source)).tables
    return Survey(**{name: t[t["season"].isin(PAPER.index)] for name, t in tables.items()})


def our_figures(survey, options):
    """The same columns as `PAPER`."""
    rows = {
        s.season: (
            *(s.timing.mean_date.item().day, s.timing.scale, s.timing.shape, s.usable_days),
            *(s.offshore.factor, s.covered, s.whales, s.abundance, s.se, s.lower, s.upper),
        )
        for s in estimate_census(survey, options).seasons
    }
    return pd.DataFrame.from_dict(rows, "index", columns=PAPER.columns)


def _print_table(heading, cells):
    print(f"\n| Season | {' | '.join(heading)} |\n" + "| --- " * (len(heading) + 1) + "|")
    for season in PAPER.index:
        print(f"| {season_label(season)} | {' | '.join(cells(season))} |")


def _main(source):
    survey = paper_survey(source)
    ours, revised = (our_figures(survey, Options(method)) for method in ("published", "revised"))
    difference = ours.abundance / PAPER.abundance - 1

    def both(season, column, style):
        return f"{ours.at[season, column]:{style}} ({PAPER.at[season, column]:{style}})"

    styles = {
        "days": "d",
        "january": "d",
        "scale": ".2f",
        "shape": ".2f",
        "h": ".3f",
        "theta": ".3f",
    }
    _print_table(
        ["Usable days", "Mean day of January", "Scale", "Shape", "h", "Theta"],
        lambda season: [both(season, *style) for style in styles.items()],
    )
    _print_table(
        ["Whales recorded", "Abundance", "Difference", "SE", "Paper's limits", "`revised`, SE"],
        lambda season: [
            both(season, "whales", ",d"),
            both(season, "abundance", ",.0f"),
            f"{difference[season]:+.1%}",
            both(season, "se", ",.0f"),
            f"{PAPER.lower[season]:,} to {PAPER.upper[season]:,}",
            f"{revised.abundance[season]:,.0f}, {revised.se[season]:,.0f}",
        ],
    )
    with_h = ours.abundance * PAPER.h / ours.h
    print()
    for name, abundance in {
        "published": ours.abundance,
        "published, with Table 7's h": with_h,
        "published, with Table 7's h and theta": with_h * ours.theta / PAPER.theta,
        "revised": revised.abundance,
    }.items():
        off = abundance / PAPER.abundance - 1
        inside = abundance.between(PAPER.lower, PAPER.upper).sum()
        print(
            f"{name}: {inside} inside the limits, median absolute difference "
            f"{off.abs().median():.1%}, from {off.min():+.1%} to {off.max():+.1%}"
        )
    weather, timing = assess_visibility(survey, Options()), estimate_timing(survey, Options())
    print(f"Visibility: F {weather.f:.1f} on {weather.degrees_of_freedom}", end="")
    print(f", critical class {weather.critical_visibility}")
    print(f"Eq. 7: F {timing.equal_scale.f:.2f} for scale, {timing.equal_shape.f:.2f} for shape")


if __name__ == "__main__":
    _main(sys.argv[1])
