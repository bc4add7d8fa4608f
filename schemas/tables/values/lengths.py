"""The units of length that a header may name."""

import re

_UNITS = {
    1000.0: "km, kms, kilometres, kilometers",
    1.0: "m, metres, meters",
    1852.0: "nm, nmi, nautical miles, naut miles, n miles",
    1609.344: "statute miles",
    0.9144: "yd, yds, yards",
    0.3048: "ft, feet",
}
METRES = {unit: metres for metres, units in _UNITS.items() for unit in units.split(", ")}
# At sea, a mile may be either.
UNSURE = ("mi", "mile", "miles")


def unit_in(header: str) -> str | None:
    """The unit with which a header ends: one of METRES or UNSURE."""
    words = re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header).casefold())
    endings = (" ".join(words[-count:]) for count in (2, 1))
    return next((unit for unit in endings if unit in METRES or unit in UNSURE), None)
