"""The README's headlines, the guide for an assessment, and the drones' pods."""

import json
from collections.abc import Iterator

import pandas as pd

import shorecount
from benchmarks import calibrations
from manual import real
from manual.figures import Figure
from tests.real_data import later_folder, later_tables, shared

README, GUIDE, ARCHIVES = "README.md", "docs/assessment.md", "docs/archives.md"
_OLD, _LATER = "enp", "granite-canyon"


def figures() -> Iterator[Figure]:
    yield from _pooled_record()
    yield from _beside_noaa()
    yield from _calibrations()
    yield from _forms_of_covariance()
    pods = later_tables(drones=True).frames["calibration"]
    yield Figure(
        ARCHIVES,
        f"the size of {len(pods)} pods. They held {pods['true_size'].sum():.0f} whales, of which"
        f" the shore team recorded {pods['recorded_size'].sum():.0f}.",
    )


def _pooled_record() -> Iterator[Figure]:
    record = real.pooled_record()
    answer, latest = json.loads(record.to_json()), record.table.iloc[-1]
    yield Figure(README, f"estimates all {len(record.table)} seasons in one way")
    yield Figure(
        README,
        f"It puts 2024/25 at {latest.abundance:,.0f} whales, with a 95% interval of"
        f" {latest.lower:,.0f} to {latest.upper:,.0f}.",
    )
    share = {source: each[-1] for source, each in answer["covariance"]["shares"].items()}
    yield Figure(
        GUIDE,
        f"is {share['calibration']:.0%} calibration, {share['ratio']:.0%} the borrowed ratio,"
        f" {share['counts']:.0%} the counts and {share['night']:.0%} the night factor",
    )
    old, later = answer["series"]
    night = old["night_cv"] * later["night_cv"]
    yield Figure(GUIDE, f"night factors' CVs, about {night:.4f}.")
    alone = real.estimate(_LATER, method="pooled").table["cv"].median()
    scatter = f"{later['options']['ratio_scatter']:.2f}"
    yield Figure(GUIDE, f"most CVs are about {alone:.1f}. The whole record gives {scatter}:")
    yield Figure(GUIDE, f"--set ratio_scatter={scatter}")


def _beside_noaa() -> Iterator[Figure]:
    noaa = pd.read_csv(shared("reference/official/Nhats_2025.csv")).dropna(subset="Nhat")

    def excess(result: shorecount.Result, method: str) -> pd.Series:
        theirs = noaa[noaa["Method"] == method]
        by_season = theirs["Nhat"].set_axis(theirs["Season"].str[:4].astype(int))
        return (result.table.set_index("season")["abundance"] / by_season).dropna() - 1

    published = excess(real.estimate(_OLD), "Laake")
    yield Figure(README, f"Laake et al. (2009) [within {published.abs().max():.1%}]")
    mixture = excess(real.estimate(_LATER, estimator="n-mixture"), "Durban")
    # Its Monte Carlo error is about 0.2 points, and four times that is allowed.
    yield Figure(README, f"estimates are [within {mixture.abs().max():.1%}]", monte_carlo=0.3)
    pooled = excess(real.pooled_record(), "Durban").loc[mixture.index]
    yield Figure(README, f"`pooled` is {pooled.min():.0%} to {pooled.max():.0%} above them")


def _calibrations() -> Iterator[Figure]:
    rows = calibrations.rows(shared("data/enp"), later_folder(True), shared("data/drones"))
    for row in rows:
        factor = "" if row.factor is None else f"{row.factor:.2f}"
        interval = f"{row.lower:,.0f} to {row.upper:,.0f}"
        yield Figure(GUIDE, f"| {row.calibration} | {factor} | {row.abundance:,.0f} | {interval} |")
    calibrated = [row.abundance for row in rows if row.factor not in (None, 1)]
    yield Figure(README, f"put 2024/25 at {min(calibrated):,.0f} to {max(calibrated):,.0f} whales")


def _forms_of_covariance() -> Iterator[Figure]:
    results = {
        "one calculation": real.estimate(_OLD, covariance="joint"),
        "(glossary.md)": real.estimate(_OLD),
        "whose errors it repeats": real.estimate(_OLD, covariance="archive"),
    }
    for words_before, result in results.items():
        cv = result.covariance.to_numpy().sum() ** 0.5 / result.table["abundance"].sum()
        yield Figure(GUIDE, f"{words_before} | {cv:.3f} |")
