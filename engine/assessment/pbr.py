"""Potential biological removal, as the US Marine Mammal Protection Act defines it."""

from dataclasses import dataclass

from engine.numerics.intervals import lognormal_interval

# The 20th percentile is the lower end of the central 60%.
_CENTRAL_SHARE = 0.6


@dataclass(frozen=True)
class Removal:
    """`n_min` is the 20th percentile of the log-normal estimate, and `pbr` is in animals a year."""

    n_min: float
    pbr: float


def potential_biological_removal(
    abundance: float, cv: float, r_max: float, recovery_factor: float
) -> Removal:
    """N_min times half the greatest rate of growth, times the recovery factor."""
    n_min, _ = lognormal_interval(abundance, abundance * cv, _CENTRAL_SHARE)
    return Removal(n_min, n_min * r_max / 2 * recovery_factor)
