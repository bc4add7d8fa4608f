"""Which station kept each day's log."""

from collections import Counter
from collections.abc import Mapping

from engine.core.problems import Fault, InvalidInput
from schemas.importers.granite_canyon.days import Day
from schemas.importers.granite_canyon.lines import SHIFT
from schemas.importers.granite_canyon.notes import STATION_ASSUMED
from schemas.importers.granite_canyon.sources import matches
from schemas.tables.findings import LISTED_FAULTS

STATION_NAMES = {
    "primary": "primary",
    "secondary": "secondary",
    "north": "primary",
    "south": "secondary",
}
HOW_TO_NAME = (
    "Name its station with --station primary or secondary, or for some files with"
    " --station 'PATTERN=secondary'. In a request, these are `station` and `stations`."
)


def settle_stations(days: list[Day], default: str | None, by_pattern: Mapping[str, str]) -> None:
    """Give each day its station, or refuse. A pattern overrules a log, and the default does not."""
    faults = [
        Fault(f"No log has a name like {pattern}, for which a station is given.")
        for pattern in by_pattern
        if not any(matches(day.file, pattern) for day in days)
    ]
    unnamed = []
    for day in days:
        given = [name for pattern, name in by_pattern.items() if matches(day.file, pattern)]
        if _holds_both(day):
            cause = "both stations' shifts are mixed. Give each station a file of its own."
            faults.append(Fault(f"{day.file}, {day.date}: {cause}"))
        elif given:
            day.station = STATION_NAMES[given[-1]]
            if any(STATION_NAMES[place] != day.station for place in _votes(day)):
                day.note(STATION_ASSUMED, None, f"It is taken as the {day.station}, as was asked.")
        elif name := _own_place(day) or default:
            day.station = STATION_NAMES[name]
        else:
            unnamed.append(day)
    working: dict[int, set[str]] = {}
    for day in days:
        if day.station:
            working.setdefault(day.season, set()).add(day.station)
    for day in unnamed:
        # The secondary station never works alone, so its logs say nothing of an unnamed one.
        if working.get(day.season) == {"primary"} and not _votes(day):
            day.station = "primary"
            detail = "It is taken as the primary, like all the season's other logs."
            day.note(STATION_ASSUMED, None, detail)
        else:
            faults.append(
                Fault(f"{day.file}, {day.date}: the station cannot be told. {HOW_TO_NAME}")
            )
    if faults:
        raise InvalidInput(faults[:LISTED_FAULTS], len(faults))


def _places(day: Day) -> Counter[str]:
    return Counter(event.place for _, event in day.entries if event.place)


def _votes(day: Day) -> Counter[str]:
    return _places(day) + Counter([day.title] if day.title else [])


def _holds_both(day: Day) -> bool:
    """Two stations' days in one file show as shifts that go back in time, and change place."""
    lines = [line for line, event in day.entries if event.code == SHIFT]
    return len(_places(day)) > 1 and lines != sorted(lines)


def _own_place(day: Day) -> str | None:
    """What the title and the P lines say, if over two thirds of them agree."""
    if not (votes := _votes(day)):
        return None
    ((place, count),) = votes.most_common(1)
    if 3 * count <= 2 * votes.total() or day.title not in (None, place):
        return None
    for line, event in day.entries:
        if event.place not in (None, place):
            day.note(STATION_ASSUMED, line, f"It is taken as {place}, like the rest of the log.")
    return place
