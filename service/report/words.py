"""Numbers as the report writes them."""

import math

ABSENT = "\N{EN DASH}"


def number(value: float | None, decimals: int = 0) -> str:
    """With thousands marked and a true minus sign, or a dash where there is no value."""
    if value is None:
        return ABSENT
    return f"{value:z,.{decimals}f}".replace("-", "\N{MINUS SIGN}")


def level(confidence: float) -> str:
    """0.95 is "95%"."""
    return f"{100 * confidence:.10g}%"


def yearly(log_rate: float) -> str:
    """A rate on the log scale as the change in a year, with its sign."""
    # With few seasons and a high confidence, an interval's end can be past any float.
    if log_rate > math.log(101):
        return "over +10,000%"
    return f"{math.expm1(log_rate):+z,.2%}".replace("-", "\N{MINUS SIGN}")


def percent(change: float) -> str:
    """A change with its sign: -0.31 is "-31%". One under a tenth has a decimal."""
    decimals = 1 if abs(change) < 0.0995 else 0
    return f"{change:+z,.{decimals}%}".replace("-", "\N{MINUS SIGN}")


def share(part: float | None) -> str:
    """0.12 is "12%", and a part that would round to nothing is "under 1%"."""
    if part is None:
        return ABSENT
    return "under 1%" if 0 < part < 0.005 else f"{part:.0%}"


def removal(animals: float) -> str:
    """A small stock's limit may be a fraction of an animal."""
    return number(animals, 0 if animals >= 100 else 1 if animals >= 1 else 2)
