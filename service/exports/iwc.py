"""The abundance block of the input to the IWC's gray whale trials.

Their Fortran reads it in free format: a line that starts with the number of seasons; a line a
season, with the year in which it ends, the abundance, its CV and a bias; two lines that are
skipped; a line a season, with a number that is ignored and a row of the log covariance matrix; and
one more line that is skipped.
"""

import numpy as np

from engine.core.estimates import Estimates, Season
from engine.core.problems import NotEstimable


def iwc_text(result: Estimates) -> str:
    """The block for every season that has an abundance, in order of the years in which they end.

    A season that stands twice in a record has two lines with the same year, and two rows.
    """
    seasons, matrix = result.estimated, result.covariance.log_matrix
    if not seasons:
        raise NotEstimable("No season has an abundance, so there is nothing for the IWC's file.")
    if not (np.isfinite(matrix).all() and np.isfinite(result.abundances).all()):
        raise NotEstimable("The result has a number that is not finite.")
    order = np.argsort([_last_year(each) for each in seasons], kind="stable")
    lines = [
        f"{len(seasons):4d}       ABS   CVest",
        *(_abundance_line(seasons[row]) for row in order),
        "",
        "Variance covariance matrix" + " (simulated data)" * result.is_simulated,
        *(" ".join(map(str, [seasons[row].season, *matrix[row, order].tolist()])) for row in order),
        "  ",
    ]
    return "".join(f"{line}\n" for line in lines)


def _last_year(season: Season) -> int:
    """A migration that no new year divides ends in the year in which it starts."""
    return season.season + ("/" in season.label)


def _abundance_line(season: Season) -> str:
    return f"{_last_year(season):6d} {season.abundance:8.1f}  {season.cv:.6f} 1.00"
