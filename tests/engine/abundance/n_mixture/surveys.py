"""Small simulated surveys in shifts, and fits that several tests share."""

from dataclasses import replace
from functools import cache

from engine.abundance.n_mixture.estimate import estimate_n_mixture
from engine.abundance.n_mixture.options import Options
from engine.abundance.n_mixture.shifts import usable_shifts
from engine.simulation.shifts.settings import ShiftSettings
from engine.simulation.shifts.survey import simulate_shifts
from engine.survey.tables import Survey

QUICK = Options(draws=800)


def simulated_shifts(**settings):
    survey = simulate_shifts(ShiftSettings(**{"seasons": 2, "paired_seasons": 1} | settings))
    return usable_shifts(Survey.of(survey.tables), QUICK)


def with_table(shifts, table):
    return replace(shifts, table=table.reset_index(drop=True))


@cache
def small_shifts():
    """Few enough shifts and whales for JAGS to sample well."""
    shifts = simulated_shifts(abundance=5000)
    return with_table(shifts, shifts.table[::3])


@cache
def one_by_one():
    shifts = simulated_shifts()
    return shifts, estimate_n_mixture(shifts, Options(draws=2000))
