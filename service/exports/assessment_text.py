"""A trend, and a limit on removals, for a person to read."""

from collections.abc import Iterator, Mapping
from math import expm1
from typing import Any

from engine.core.words import counted


def trend_text(answer: Mapping[str, Any]) -> str:
    """`answer` is that of `answer_trend`."""
    seasons = answer["seasons"]
    heading = (
        f"Trend of {counted(len(seasons), 'estimate')}, in the seasons that start in {seasons[0]}"
        f" to {seasons[-1]}"
    )
    return "\n".join([heading, "", *_trend_lines(answer)]) + "\n"


def _trend_lines(answer: Mapping[str, Any]) -> Iterator[str]:
    def percent(estimate: float, of: Any) -> str:
        level = f"{100 * answer['options'].confidence:g}% interval"
        return f"{expm1(estimate):+.2%} ({level} {expm1(of.lower):+.2%} to {expm1(of.upper):+.2%})"

    line, apart, fit = answer["gls"], answer["ignoring_covariance"], answer["goodness_of_fit"]
    yield f"Change a year: {percent(line.rate, line)}"
    yield f"Rate on the log scale: {line.rate:.4f} (SE {line.se:.4f})"
    yield f"The same from the variances alone: {apart.rate:.4f} (SE {apart.se:.4f})"
    for each in answer["levels"]:
        yield f"Level of {each.series} against {each.reference}: {percent(each.difference, each)}"
    if answer["additional_variance"] is not None:
        yield f"Additional variance: {answer['additional_variance']:.4g}"
    if fit.p_value is not None:
        yield (
            f"Scatter about the line: chi-square {fit.chi_square:.1f} on"
            f" {counted(fit.degrees_of_freedom, 'degree')} of freedom, p = {fit.p_value:.3g}"
        )


def removal_text(request: Mapping[str, Any], answer: Mapping[str, Any], label: str | None) -> str:
    """`label` names the season of the estimate, if it came from a result."""
    season = f" in {label}" if label else ""
    return (
        f"Abundance{season}: {request['abundance']:,.0f} (CV {request['cv']:.3f})\n"
        f"N_min: {answer['n_min']:,.0f}\n"
        f"Potential biological removal: {answer['pbr']:,.1f} a year, with r_max"
        f" {request['r_max']:g} and a recovery factor of {request['recovery_factor']:g}\n"
    )
