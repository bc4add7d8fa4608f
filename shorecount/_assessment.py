"""The trend of a result, and the potential biological removal."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import expm1
from typing import Any

import pandas as pd

from engine.assessment import trend as fitted
from engine.core.problems import InvalidInput, Notice
from engine.core.provenance import Provenance, made_from
from engine.core.words import counted
from schemas.assessment.trend import RemovalRequest, TrendOptionsSchema, TrendRequest
from service.jobs.assessment import answer_removal, answer_trend
from shorecount._calls import as_html, as_json_values, as_the_service, lines_of, warn_of_serious
from shorecount._estimates import Result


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

    A dict of `seasons`, `estimates`, `matrix` and `scale` serves too. The options are those of
    `/v1/trend`: `first_season`, `last_season`, `additional_variance`, `series_levels` and
    `confidence`.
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
        else:
            given = {**estimates, "options": options} if options else estimates
            request = TrendRequest().load(as_json_values(given))
        answer = answer_trend(request)
    warn_of_serious(answer["warnings"][len(request.get("warnings", ())) :])
    return Trend(**answer)


def pbr(
    abundance: Result | float, cv: float | None = None, *, r_max: float, recovery_factor: float
) -> Removal:
    """The potential biological removal, from an abundance and its CV, or a result's last season."""
    carried: tuple[Notice, ...] = ()
    provenance = made_from()
    with as_the_service():
        size: float | None
        if isinstance(abundance, Result):
            if cv is not None:
                raise InvalidInput("A result has its own CV. Give a result, or two numbers.")
            if not abundance.estimates.estimated:
                raise InvalidInput("No season of the result has an abundance.")
            last, carried = abundance.estimates.estimated[-1], abundance.warnings
            size, cv, provenance = last.abundance, last.cv, abundance.provenance
        else:
            size = abundance
        given = {"abundance": size, "cv": cv, "r_max": r_max, "recovery_factor": recovery_factor}
        answer = answer_removal(RemovalRequest().load(as_json_values(given)))
    warn_of_serious(answer["warnings"])
    return Removal(answer["n_min"], answer["pbr"], (*carried, *answer["warnings"]), provenance)
