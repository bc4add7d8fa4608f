"""The tables of a molt count: beach surveys, and the distributions of onset and duration."""

import pandas as pd
import pandera.pandas as pa

from engine.molt.counts import LAST_DAY
from schemas.tables import Rule, TableSet, number, table, unique, whole_number

# Days are unique in each table, so this and LAST_DAY also bound the rows, and with them the work.
_LONGEST_MOLT = 365


def _seals(description: str, example: int, optional: bool = True) -> pa.Column:
    return whole_number(
        description, example, at_least=0, at_most=10**7, unit="seals", optional=optional
    )


def _adds_up(surveys: pd.DataFrame) -> pd.Series:
    return surveys["total"] >= surveys.filter(["molting", "pre_molt"]).sum(axis=1)


def _follows_earlier_rows(onset: pd.DataFrame) -> pd.Series:
    ordered = onset.sort_values("first_day", kind="stable")
    reach = ordered.filter(["first_day", "last_day"]).max(axis=1).cummax().shift(fill_value=0)
    return (ordered["first_day"] > reach).reindex(onset.index)


SURVEYS = table(
    "surveys",
    "One row a beach survey.",
    {
        "day": whole_number(
            "Days since the molting season began, on the scale of `onset`.",
            80,
            at_least=0,
            at_most=LAST_DAY,
        ),
        "molting": _seals("Molting seals ashore, m.", 18, optional=False),
        "pre_molt": _seals(
            "Pre-molt seals ashore, r. A change in ratio needs it for its first and last surveys.",
            30,
        ),
        "total": _seals(
            "All seals ashore, h. A change in ratio needs it for its first and last surveys.", 77
        ),
        "haul_out": number(
            "The chance that a molting seal is ashore. Needed by all but Eberhardt's estimator.",
            0.91,
            at_least=0.001,
            at_most=1,
            optional=True,
        ),
        "haul_out_se": number(
            "The standard error of `haul_out`, for the variance of a change in ratio.",
            0.03,
            at_least=0,
            at_most=0.5,
            optional=True,
        ),
        "weight": number(
            "For weighted least squares: in proportion to 1 / the variance of `molting`. By "
            "default that of a Poisson count.",
            1.0,
            at_least=1e-12,
            at_most=1e12,
            optional=True,
        ),
    },
    rules=[
        unique("day"),
        Rule(["total", "molting"], _adds_up, "total must be at least molting plus pre_molt."),
    ],
)

ONSET = table(
    "onset",
    "When seals begin to molt: one row a day, or a run of days. A day in no row has no chance.",
    {
        "first_day": whole_number(
            "The day, or the first of the run. The season's first day is 1.",
            16,
            at_least=1,
            at_most=LAST_DAY,
            aliases=["day"],
        ),
        "last_day": whole_number(
            "The last day of the run. By default `first_day`.",
            30,
            at_least=1,
            at_most=LAST_DAY,
            optional=True,
        ),
        "probability": number(
            "The chance that a seal begins to molt on each one of these days, g.",
            0.001,
            at_least=0,
            at_most=1,
        ),
    },
    rules=[
        Rule(
            ["last_day", "first_day"],
            lambda onset: onset["last_day"] >= onset["first_day"],
            "last_day must not be before first_day.",
        ),
        Rule(["first_day"], _follows_earlier_rows, "Another row already covers this day."),
    ],
    if_empty="omit",
)

DURATION = table(
    "duration",
    "How long a molt lasts. The probabilities sum to 1.",
    {
        "days": whole_number(
            "The molt's length. As in the report, the general and least squares estimators take "
            "a molt of k days to be found by k - 1 daily surveys, and DeMaster's by k.",
            8,
            at_least=1,
            at_most=_LONGEST_MOLT,
        ),
        "probability": number("The chance of that duration, f.", 0.2222, at_least=0, at_most=1),
    },
    rules=[unique("days")],
    if_empty="omit",
)

CHANGE_IN_RATIO = TableSet([SURVEYS], [ONSET, DURATION], name="molt_ratio")
LEAST_SQUARES = TableSet([SURVEYS, ONSET, DURATION], name="molt_least_squares")
