"""The census of the archive's early seasons, beside Reilly et al. (1983)."""

from collections.abc import Iterator

from engine.abundance.census.census import estimate_census
from engine.abundance.census.options import Options
from engine.survey.tables import Survey
from manual.figures import Figure
from manual.pages.validation import noaas_median_dates
from tests.engine.abundance.census.paper import PAPER, our_figures, paper_survey
from tests.real_data import later_tables, shared


def figures() -> Iterator[Figure]:
    return (Figure("docs/census.md", text) for text in (*_beside_the_paper(), _median_dates()))


def _beside_the_paper() -> Iterator[str]:
    survey = paper_survey(shared("data/eranalysis"))
    methods = Options("published"), Options("revised")
    ours, revised = (our_figures(survey, each) for each in methods)
    codes = [each.code for each in estimate_census(survey, methods[0]).warnings]
    seasons = {each.season: each for each in estimate_census(survey, methods[1]).seasons}

    last = seasons[1979]
    yield (
        f"{last.abundance:,.0f} whales passed in 1979/80, with a standard error (SE) of"
        f" {last.se:,.0f}. Half had passed by {last.median_date.day} {last.median_date:%B}, the"
        f" *median date*, and {last.unwatched_share:.0%} passed before"
    )
    inside = [each.abundance.between(PAPER.lower, PAPER.upper) for each in (ours, revised)]
    yield f"All {(inside[0] & inside[1]).sum()} of the paper's seasons lie inside"
    ratio, revised_ratio = ours / PAPER, revised.abundance / PAPER.abundance
    yield (
        f"difference is {(ratio.abundance - 1).abs().median():.1%} under `published` and"
        f" {(revised_ratio - 1).abs().median():.1%} under `revised`"
    )
    yield f"Our h is {ratio.h.min() - 1:.0%} to {ratio.h.max() - 1:.0%} higher"
    yield f"SEs are {ratio.se.min():.0%} to {ratio.se.max():.0%} of the paper's"
    yield f"is given in {codes.count('published_interval_doubtful')} seasons"
    yield f"count for 1972/73 is {ratio.whales[1972] - 1:.0%} above"
    yield f"is {revised_ratio[1977] - 1:.0%} above the paper in 1977/78"


def _median_dates() -> str:
    seasons = estimate_census(Survey.of(later_tables().frames), Options("revised")).seasons
    pairs = zip(seasons, noaas_median_dates(), strict=True)
    late = [(each.median_date - theirs).days for each, theirs in pairs]
    *_, others, worst = sorted(range(len(late)), key=lambda place: abs(late[place]))
    return (
        f"within {abs(late[others])} days of NOAA's in all but {seasons[worst].label}, where ours"
        f" is {late[worst]} days later. The curve then puts {seasons[worst].unwatched_share:.0%}"
    )
