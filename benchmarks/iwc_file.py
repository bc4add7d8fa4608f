"""Our three forms of matrix, beside the one that the IWC's gray whale trials read.

    python -m benchmarks.iwc_file SURVEY IWC_FILE

SURVEY is the imported archive of 1967/68 to 2006/07. IWC_FILE is f90/Project/matrixb.dat of
https://github.com/John-Brandon/MakahGW, or its first block.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import get_args

import click
import numpy as np
import pandas as pd

from engine.abundance.double_count.options import CovarianceForm, Options
from engine.abundance.double_count.series import estimate_series
from engine.numerics import Floats
from service.exports.iwc import iwc_text
from service.jobs.datasets import read_survey


@dataclass(frozen=True)
class Block:
    """`years` are those in which the seasons end."""

    years: list[int]
    abundances: Floats
    cvs: Floats
    biases: Floats
    log_matrix: Floats


@dataclass(frozen=True)
class Comparison:
    """Of the covariances of the logs between different seasons. A difference is ours less theirs.

    `night_variance` is the night factor's share of each, in a form that has seasons share it.
    """

    form: str
    mean: float
    their_mean: float
    mean_difference: float
    difference_sd: float
    correlation: float
    night_variance: float


def read_block(lines: Iterator[str]) -> Block:
    """What Fortran's list-directed READs take. `lines` is left at the start of the next block."""
    count = int(_read(lines, 1)[0])
    rows = [_read(lines, 4) for _ in range(count)]
    next(lines), next(lines)
    matrix = np.array([_read(lines, 1 + count)[1:] for _ in range(count)], float)
    next(lines)
    abundances, cvs, biases = np.array([row[1:] for row in rows], float).T
    return Block([int(row[0]) for row in rows], abundances, cvs, biases, matrix)


def _read(lines: Iterator[str], count: int) -> list[str]:
    """READ (unit, *) goes on over lines until it has its values, and drops the rest of the last."""
    values: list[str] = []
    while len(values) < count:
        values += re.findall(r"[^\s,]+", next(lines))
    return values[:count]


def compare_with_iwc(tables: Mapping[str, pd.DataFrame], iwc_file: Path) -> list[Comparison]:
    """For each form of the published method's covariance."""
    theirs = read_block(iter(iwc_file.read_text().splitlines()))
    between = np.triu_indices(len(theirs.years), 1)
    their_terms, comparisons = theirs.log_matrix[between], []
    for form in get_args(CovarianceForm):
        series = estimate_series(tables, Options(covariance=form))
        ours = read_block(iter(iwc_text(series).splitlines()))
        if ours.years != theirs.years:
            raise ValueError("The survey and the file are not of the same seasons.")
        terms = ours.log_matrix[between]
        differences = terms - their_terms
        figures = terms.mean(), their_terms.mean(), differences.mean(), differences.std(ddof=1)
        correlation = np.corrcoef(terms, their_terms)[0, 1]
        comparisons.append(
            Comparison(form, *map(float, (*figures, correlation)), series.night_cv**2)
        )
    return comparisons


@click.command()
@click.argument("survey", type=click.Path(exists=True, path_type=Path))
@click.argument("iwc_file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
def main(survey: Path, iwc_file: Path) -> None:
    """Print how the covariances of the logs between seasons compare."""
    comparisons = compare_with_iwc(read_survey(survey).frames, iwc_file)
    click.echo("| Form | Mean | Ours less theirs | SD of that | Correlation |")
    click.echo("| --- | ---: | ---: | ---: | ---: |")
    for each in comparisons:
        click.echo(
            f"| `{each.form}` | {each.mean:.5f} | {each.mean_difference:+.5f} |"
            f" {each.difference_sd:.5f} | {each.correlation:.2f} |"
        )
    first = comparisons[0]
    click.echo(
        f"\nTheirs average {first.their_mean:.5f}. The night factor's squared CV is"
        f" {first.night_variance:.5f}."
    )


if __name__ == "__main__":
    main()
