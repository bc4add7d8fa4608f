"""The real surveys beside the published and official figures, and the checks on their counts."""

from collections.abc import Iterator
from datetime import date, timedelta

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from benchmarks import field_checks, pooled_checks, unfinished
from benchmarks.iwc_file import compare_with_iwc
from engine.abundance.double_count.options import Options
from engine.abundance.double_count.sensitivity import NAMED_ALTERNATIVES, compare_alternatives
from engine.abundance.double_count.series import Series, estimate_series
from engine.survey.timing import unfinished_notices
from manual import real
from manual.figures import Figure
from tests.engine.abundance.double_count.surveys import archive_calibration, real_tables
from tests.real_data import LATER_SEASONS, later_tables, shared

_PAGE = "docs/validation.md"

_ALTERNATIVES = {
    "looser_weights": " for matching",
    "stricter_weights": "",
    "pair_distance_scale": ", as in the text",
    "sequential_linking": ", as in the text",
    "pspline": ", another kind of curve",
    "conditional_size_model": "",
}
_KEPT = {
    "Second station dropped": "One station of two",
    "Old seasons, days -14 to +25": "Older seasons, days -14 to +25 from the median",
    "Old seasons, days -8 to +25": "Days -8 to +25",
    "Old seasons, days The start to 0": "Up to the median",
    "Later seasons, to 15 January": "Later seasons, to 15 January",
    "Later seasons, to 24 January": "To 24 January",
    "Later seasons, to 31 January": "To 31 January",
    "Halves of the old days": "Half the older days",
    "Halves of the later days": "Half the later days",
}

# A sampled median has a Monte Carlo error of up to 0.15%. Two runs may differ by four SEs.
_SAMPLED = 4 * np.sqrt(2) * 0.0015


def figures() -> Iterator[Figure]:
    old, later = (each.estimates for each in real.pooled_record().estimates.members)
    exact = *_published(), *_sensitivity(), *_pooled(later), *_iwc(), *_counts()
    yield from (Figure(_PAGE, text) for text in exact)
    yield from _official(later)

    # Rows that differ only in their numbers can be found only as part of the whole table.
    checks = pooled_checks.checks(old, later)
    rows = (
        f"| {_KEPT[name]} | {each.mean:+.1%} | {each.rms:.1%} | {each.rms_of_z:.2f} |"
        f" {each.held} of {each.difference.size} |"
        for name, each in checks.items()
    )
    yield Figure(_PAGE, "\n".join(rows))


def _span(values: ArrayLike, style: str) -> str:
    return f"{np.min(values):{style}} to {np.max(values):{style}}"


def _noaas(method: str) -> pd.DataFrame:
    """NOAA's series, by the year in which a season starts. Its `Laake` rows are Table 9."""
    table = pd.read_csv(shared("reference/official/Nhats_2025.csv"), index_col="Year0")
    return table[table["Method"] == method]


def noaas_median_dates() -> list[date]:
    """Of the later seasons."""
    days = pd.read_csv(shared("reference/official/median_migration_2025.csv"), index_col="Year")
    return [
        date(year, 12, 1) + timedelta(int(days.at[year + 1, "median.idx"]))
        for year in LATER_SEASONS
    ]


def _published() -> Iterator[str]:
    table_9, published = _noaas("Laake"), real.estimate("enp").estimates
    archived = estimate_series(real_tables(), Options(covariance="archive"), archive_calibration())
    runs = {
        "with `covariance=archive`": archived,
        "`published`, the default": published,
        "is not meant to agree": real.estimate("enp", method="revised").estimates,
    }
    for name, series in runs.items():
        change = series.abundances / table_9["Nhat"] - 1
        cvs = [each.cv for each in series.seasons] - table_9["SE"] / table_9["Nhat"]
        yield f"{name} | {_span(change, '+.2%')} | {_span(cvs, '+.3f')} |"
    yield f"`shorecount estimate enp` gives {published.abundances[-1]:,.0f}."
    yield f"that of `log_sigma` is {published.analysis.calibration_fit.se[0]:.3f},"


def _sensitivity() -> Iterator[str]:
    options = {name: NAMED_ALTERNATIVES[name](Options()) for name in _ALTERNATIVES}
    for each in compare_alternatives(real.estimate("enp").estimates.analysis, options).alternatives:
        changes = [season.change_percent / 100 for season in each.seasons]
        yield f"| `{each.name}`{_ALTERNATIVES[each.name]} | {_span(changes, '+.1%')} |"


def _official(pooled: Series) -> Iterator[Figure]:
    official = _noaas("Durban").loc[LATER_SEASONS, "Nhat"].to_numpy()
    medians = noaas_median_dates()
    sampled = real.estimate("granite-canyon", estimator="n-mixture").estimates
    rows = zip(pooled.seasons, medians, official, sampled.abundances, strict=True)
    for ours, median, theirs, n_mixture in rows:
        row = (
            f"| {ours.label} | {_in_january(median)}, {_in_january(ours.median_date)} |"
            f" {theirs:,.0f} | {ours.abundance:,.0f} |"
        )
        yield Figure(_PAGE, row)
        yield Figure(_PAGE, f"{row} {n_mixture:,.0f} |", _SAMPLED)

    excess = np.mean(sampled.abundances / official - 1)
    yield Figure(_PAGE, f"It averages {excess:.1%} above", _SAMPLED / 2 / excess)
    between = sampled.covariance.log_matrix[np.triu_indices(len(official), 1)].mean()
    yield Figure(_PAGE, f"logs averages {between:.4f} in ours", 0.05)
    yield Figure(_PAGE, f"puts detection at {sampled.detection.average.estimate:.2f}.")
    # A median that lies near midnight may fall on either day.
    apart = max(abs(s.median_date - m).days for s, m in zip(sampled.seasons, medians, strict=True))
    yield Figure(_PAGE, f"are within {apart} days of NOAA's", 1 / apart)


def _in_january(day: date) -> int:
    return day.timetuple().tm_yday


def _pooled(later: Series) -> Iterator[str]:
    excess = later.abundances / _noaas("Durban").loc[LATER_SEASONS, "Nhat"] - 1
    yield f"`pooled` is {_span(excess, '.0%')} above"
    recorded = real.estimate("granite-canyon", method="pooled", pod_sizes="as_recorded").estimates
    paired = [each for each in recorded.seasons if each.basis == "detection"]
    seen = sum(each.naive for each in paired) / sum(each.daytime for each in paired)
    yield f"the main station counted {seen:.0%} of the whales"


def _iwc() -> Iterator[str]:
    forms = compare_with_iwc(real_tables(), shared("reference/official/iwc_abundance.dat"))
    for each in forms:
        differences = f"{each.mean_difference:+.5f} | {each.difference_sd:.5f}"
        yield f"| `{each.form}` | {differences} | {each.correlation:.2f} |"
    yield f"theirs average {forms[0].their_mean:.5f}."
    yield f"the night factor's share, which is {forms[0].night_variance:.5f}."


def _counts() -> Iterator[str]:
    score, probability = (_change_on_planting(Options(each)) for each in ("published", "revised"))
    yield f"by {score:+.1%} under the score, and by {probability:+.1%} under matching"

    seasons = unfinished.seasons_of(real_tables()) + unfinished.seasons_of(later_tables().frames)
    whole, tenth, fifth = (
        sum(bool(unfinished_notices(unfinished.cut(each, share, False))) for each in seasons)
        for share in (0, 0.1, 0.2)
    )
    yield (
        f"is given in {whole} of the {len(seasons)} whole seasons. It is given in {tenth} when the"
        f" last tenth of the whales is cut off, and in {fifth} for"
    )


def _change_on_planting(options: Options) -> float:
    analysis = field_checks.screened(real_tables(), options)
    planted = (field_checks.planted(analysis, np.random.default_rng(seed)) for seed in range(8))
    both = np.mean([field_checks.seen_by_both(each) for each in planted])
    return both / field_checks.seen_by_both(analysis) - 1
