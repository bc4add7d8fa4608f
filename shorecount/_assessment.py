"""The trend of a result, and the potential biological removal."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import expm1
from typing import Any

import pandas as pd

from engine.assessment import trend as fitted
from engine.assessment.change import latest_season
from engine.core.problems import InvalidInput, Notice
from engine.core.provenance import Provenance, made_from
from engine.core.words import counted
from schemas.assessment.trend import RemovalRequest, TrendOptionsSchema, TrendRequest
from service.jobs.assessment import answer_removal, answer_trend
from shorecount._calls import (
    as_html,
    as_json_values,
    as_the_service,
    laid_over,
    lines_of,
    warn_of_serious,
)
from shorecount._estimates import Result
from shorecount._labels import with_labels


@dataclass(frozen=True, repr=False, kw_only=True)
class Trend(fitted.Trend):
    """`gls` is the line through log abundance, and `gls.rate` its change a year."""

    options: fitted.TrendOptions
    provenance: Provenance

    @property
    def table(self) -> pd.DataFrame:
        """The rate by each of the fits, and any differences in level."""
        names = ("gls", "ignoring_covariance", "linear", "weighted_log")
        lines = {name: line for name in names if (line := getattr(self, name))}
        rows = {name: (e.rate, e.se, e.lower, e.upper) for name, e in lines.items()}
        rows |= {
            f"level of {e.series}": (e.difference, e.se, e.lower, e.upper) for e in self.levels
        }
        return pd.DataFrame.from_dict(rows, "index", columns=["estimate", "se", "lower", "upper"])

    def __repr__(self) -> str:
        table = self.table.to_string(float_format="{:.4f}".format)
        return "\n".join([self._heading(), table, *lines_of(self.warnings)])

    def _repr_html_(self) -> str:
        table = self.table.to_html(float_format="{:.4f}".format)
        return as_html(self._heading(), table, lines_of(self.warnings))

    def _heading(self) -> str:
        line = self.gls
        return (
            f"Trend of {expm1(line.rate):+.2%} a year over {counted(len(self.seasons), 'estimate')}"
            f" ({100 * self.options.confidence:g}% interval {expm1(line.lower):+.2%} to"
            f" {expm1(line.upper):+.2%})"
        )


@dataclass(frozen=True, repr=False)
class Removal:
    """`pbr` is in animals a year, from `n_min`, the 20th percentile of the estimate."""

    n_min: float
    pbr: float
    warnings: tuple[Notice, ...]
    provenance: Provenance

    def __repr__(self) -> str:
        heading = f"Potential biological removal {self.pbr:,.1f} a year (N_min {self.n_min:,.0f})"
        return "\n".join([heading, *lines_of(self.warnings)])


def trend(estimates: Result | Mapping[str, Any], **options: Any) -> Trend:
    """Fit one rate of change to a result or a record, with its whole covariance.

    Parameters
    ----------
    estimates : Result or dict
        A dict has `seasons`, `estimates`, `matrix` and `scale`. Where the estimates or the matrix
        have pandas' labels, those are matched to the seasons, whatever their order.
    **options
        Those of `/v1/trend`: `first_season` and `last_season`, as 2002 or "2002/03",
        `additional_variance`, `series_levels` and `confidence`.

    Returns
    -------
    Trend
        `gls.rate` is the change a year in log abundance, and `table` has every fit.

    Examples
    --------
    >>> import numpy as np, shorecount
    >>> made_up = {"seasons": [2001, 2002, 2003], "estimates": [9.0, 9.1, 9.2], "scale": "log"}
    >>> fit = shorecount.trend(made_up | {"matrix": 0.01 * np.eye(3)}, first_season="2002/03")
    >>> round(fit.gls.rate, 3), round(fit.gls.se, 3)
    (0.1, 0.141)
    """
    with as_the_service():
        if isinstance(estimates, Result):
            own = estimates.estimates
            request = {
                "seasons": own.covariance.seasons,
                "estimates": own.abundances,
                "matrix": own.covariance.matrix,
                "scale": "natural",
                "series": own.series_names,
                "warnings": own.warnings,
                "options": TrendOptionsSchema().load(as_json_values(options)),
            }
        elif isinstance(estimates, Mapping):
            given = with_labels(estimates)
            if options:
                # The options in an estimator's whole answer are that estimator's.
                stated = None if "covariance" in given else given.get("options")
                given["options"] = laid_over(stated, options)
            request = TrendRequest().load(given)
        else:
            raise InvalidInput("Give a result, or a dict of seasons, estimates and matrix.")
        answer = answer_trend(request)
    warn_of_serious(answer["warnings"][len(request.get("warnings", ())) :])
    return Trend(**answer)


def pbr(
    abundance: Result | float,
    cv: float | None = None,
    *,
    r_max: float,
    recovery_factor: float,
    season: int | str | None = None,
) -> Removal:
    """Work out the potential biological removal (Wade 1998).

    Parameters
    ----------
    abundance : Result or float
        A result or a record, or one estimate in animals.
    cv : float, optional
        The coefficient of variation of that one estimate.
    r_max : float
        The stock's greatest rate of growth, a year.
    recovery_factor : float
        1 for a stock at its optimum, and less for one that is depleted.
    season : int or str, optional
        Of a result, the season to use, as 2006 or "2006/07". By default the latest. One that
        stands twice in a record needs its series too, as in "2006/2007_enp".

    Returns
    -------
    Removal
        With `pbr` in animals a year, and `n_min`.

    Examples
    --------
    Laake et al. (2009) estimate 19,126 whales in 2006/07, with a CV of 0.071:

    >>> import shorecount
    >>> shorecount.pbr(19126, 0.071, r_max=0.062, recovery_factor=1)
    Potential biological removal 558.5 a year (N_min 18,017)
    """
    carried: tuple[Notice, ...] = ()
    provenance = made_from()
    with as_the_service():
        size: float | None
        if isinstance(abundance, Result):
            if cv is not None:
                raise InvalidInput("A result has its own CV. Give a result, or two numbers.")
            last = latest_season(abundance.estimates, None if season is None else str(season))
            carried = abundance.warnings
            size, cv, provenance = last.abundance, last.cv, abundance.provenance
        elif season is not None:
            raise InvalidInput("season chooses among the seasons of a result, and this is none.")
        else:
            size = abundance
        given = {"abundance": size, "cv": cv, "r_max": r_max, "recovery_factor": recovery_factor}
        answer = answer_removal(RemovalRequest().load(as_json_values(given)))
    warn_of_serious(answer["warnings"])
    return Removal(answer["n_min"], answer["pbr"], (*carried, *answer["warnings"]), provenance)
