"""Which estimates a finding can harm."""

from engine.core.seasons import season_notice
from engine.core.warning_codes import Severity, severity_of
from engine.survey.severity import Flaw, Use
from schemas.tables.findings import Findings


def use_of(table: str, station: str | None = None) -> Use | None:
    """What these rows are used for, or None for the count on which every estimate rests."""
    if table == "paired":
        return "matching"
    return "second_station" if station == "secondary" else None


def warn_of_flaw(
    findings: Findings,
    code: str,
    message: str,
    season: int | None,
    *spoils: Use | None,
    severity: Severity | None = None,
) -> None:
    """`severity` is the flaw's while no estimate is in view, where that is not its code's."""
    if None in spoils:
        findings.warn(code, message, season)
        return
    if season is not None:
        message, season = season_notice(code, season, message).message, int(season)
    uses = tuple(filter(None, spoils))
    findings.add(Flaw(code, message, season, severity or severity_of(code), uses))
