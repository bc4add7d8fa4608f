"""One line of a log: a serial number, a code, the date, the time, and the event's fields."""

import csv
import datetime as dt
import re
from functools import lru_cache
from typing import NamedTuple

BEGIN, END, SHIFT, WEATHER, FIX, COMMENT = "BEPVSC"
DAY = 24 * 3600  # in seconds, as are all times
PLACES = {"N": "north", "S": "south", "NORTH": "north", "SOUTH": "south"}

_LONGEST_LINE = 10_000
_LARGEST_POD = 1000
_DATE = r"\d{1,4}[/.-]\d{1,2}[/.-]\d{2,4}"
_CLOCK = r"(\d{1,2}):(\d\d)(?::(\d\d)(?:\.0+)?)?(?: ?([AP])M)?"
_FLAGS = re.ASCII | re.IGNORECASE
_HEAD = re.compile(r"\s*(?:\S+\s+)??([A-Z])\s+(\d\S*)\s+(\S+(?: [AP]M(?=\t|$))?)(.*)", _FLAGS)
_LIKE_HEAD = re.compile(rf'[\s"]*(?:\w+[\s,;|"]+)?[BEPVSC][\s,;|"]+{_DATE}', _FLAGS)
_OTHER_DELIMITER = re.compile(rf'[\s"]*(?:\w+[\s,;|"]+)?[A-Z]"? *([,;|]) *"?{_DATE}', _FLAGS)
_INNER_HEAD = re.compile(rf"[\d\t]\s[BEPVS]\s+{_DATE}\s+\d", _FLAGS)
_COMMENT_HEAD = re.compile(r"\s*(?:\S+\s+)?C\s", _FLAGS)
_CLOCK_TIME = re.compile(_CLOCK, _FLAGS)
_NUMBER = re.compile(r"\d{1,9}(?:[.,]\d*)?|[.,]\d+", _FLAGS)
_NAME = re.compile(r"[^\W\d_][\w.'-]{0,30}")
_WORDS = re.compile(r"[^\W\d_]{2,}")


class Event(NamedTuple):
    """What a line says. Fields that its code does not have, or that are blank, are None."""

    code: str
    date: dt.date
    second: int
    observer: str | None = None
    place: str | None = None
    beaufort: float | None = None
    visibility: float | None = None
    pod: int | None = None
    bearing: float | None = None
    distance_nm: float | None = None
    reticle: float | None = None
    size: int | None = None
    direction: str | None = None


class Damaged(ValueError):
    """A line that cannot be read, with whatever of it is plain."""

    def __init__(self, cause: str, pod: int | None = None) -> None:
        super().__init__(cause)
        self.pod = pod
        self.code: str | None = None
        self.second: int | None = None


def resembles_event(line: str) -> bool:
    """Whether a line starts as an event does, whatever follows."""
    return _LIKE_HEAD.match(line[:80]) is not None


def with_tabs(line: str) -> str:
    """A line as the logging program wrote it, where a spreadsheet has saved it otherwise."""
    if len(line) > _LONGEST_LINE:
        return line
    if match := _OTHER_DELIMITER.match(line):
        line = "\t".join(next(csv.reader([line], delimiter=match[1])))
    return line.replace('"', "").replace("\xa0", " ")


def is_remark(line: str) -> bool:
    """Whether a line that is no event was never meant as one: a title, or an editor's words."""
    text = line.strip()
    if text.startswith("#"):
        return True
    cells = text.split()
    numbers = sum(cell[0].isdigit() for cell in cells)
    is_prose = len(_WORDS.findall(text)) > numbers and "".join(cells).isprintable()
    return is_prose and text[0].isalpha() and not re.search(r"\b[BEPVS]\s+\d", text)


def written_time(line: str) -> str:
    """An event's time, as it stands in its line."""
    head = _HEAD.match(line)
    return head[3] if head else ""


def read_line(line: str) -> Event | None:
    """A line's event, or None for a comment. Raises Damaged for anything else."""
    if len(line) > _LONGEST_LINE:
        raise Damaged(f"it is longer than {_LONGEST_LINE:,} characters")
    head = _HEAD.match(line)
    if _INNER_HEAD.search(line, head.end(2) if head else 12):
        raise Damaged("two lines have run together")
    if head is None:
        if _COMMENT_HEAD.match(line):
            return None
        raise Damaged("it does not start with a serial number, a code, a date and a time")
    code, rest = head[1].upper(), head[4]
    if code == COMMENT:
        return None
    second = None
    try:
        second = _second(head[3])
        return _event(code, _date(head[2]), second, rest)
    except Damaged as damage:
        damage.code, damage.second = code, second
        raise


def _event(code: str, date: dt.date, second: int, rest: str) -> Event:
    if code == FIX:
        return _fix(date, second, rest)
    words = rest.split()
    if code == WEATHER:
        beaufort, visibility, count = _conditions(words, _cells(rest))
        if count < 2 and words[count:]:
            raise Damaged("Beaufort or visibility is not a number")
        return Event(code, date, second, beaufort=beaufort, visibility=visibility)
    if code == SHIFT:
        if not (words and _NAME.fullmatch(words[0])) or (_cells(rest) or words)[0] == "":
            raise Damaged("it names no observer")
        place = next((PLACES[w.upper()] for w in words[1:3] if w.upper() in PLACES), None)
        return Event(code, date, second, words[0].upper(), place)
    if code not in (BEGIN, END):
        raise Damaged("its code is none of B, E, P, V, S and C")
    if len(words) > 1 and all(_number(word) is not None for word in words[:2]):
        raise Damaged(f"its code is {code}, but it has the numbers of another event")
    return Event(code, date, second)


def _fix(date: dt.date, second: int, rest: str) -> Event:
    words, cells = rest.split(), _cells(rest)
    numbers = [_number(word) for word in words[:5]]
    if None in numbers or len(words) < 6 or not _NAME.fullmatch(words[5]):
        # Only the tabs can tell which of the numbers is blank or spoiled.
        if len(cells) < 7 or not _NAME.fullmatch(cells[5]):
            raise Damaged("a fix needs a pod, bearing, distance, reticle, size and observer")
        numbers = [_number(cell) for cell in cells[:5]]
        words = cells[:5] + " ".join(cells[5:]).split()
    pod, bearing, distance, reticle, size = numbers
    if pod is None or not pod.is_integer():
        raise Damaged("the pod's number is not a whole number")
    if size is None or not size.is_integer() or size > _LARGEST_POD:
        raise Damaged(f"the size is not a whole number up to {_LARGEST_POD:,}", int(pod))
    after = words[7:] if len(words) > 6 and _NAME.fullmatch(words[6]) else words[6:]
    beaufort, visibility, count = _conditions(after, cells[7:])
    return Event(
        *(FIX, date, second, words[5].upper(), None, beaufort, visibility),
        *(int(pod), bearing, distance, reticle, int(size), _direction(" ".join(after[count:]))),
    )


def _conditions(words: list[str], cells: list[str]) -> tuple[float | None, float | None, int]:
    """Beaufort and visibility, and how many of `words` they took."""
    beaufort = _number(words[0]) if words else None
    visibility = _number(words[1]) if beaufort is not None and len(words) > 1 else None
    count = (beaufort is not None) + (visibility is not None)
    if count == 1 and cells[:2] != [words[0], ""]:
        if cells[:2] != ["", words[0]]:
            raise Damaged("it has one number for Beaufort and visibility")
        beaufort, visibility = None, beaufort
    if beaufort is not None and beaufort > 12:
        raise Damaged("Beaufort is above 12")
    if visibility is not None and not 1 <= visibility <= 6:
        raise Damaged("visibility is not from 1 to 6")
    return beaufort, visibility, count


@lru_cache(256)
def _direction(text: str) -> str | None:
    """The last field gives it, or in the earliest logs a remark."""
    words = re.findall("[a-z]+", text.lower())
    if not words:
        return None
    last = words[-1]
    if last.startswith("south") or words in (["s"], ["sb"]):
        return "south"
    if "north" in text.lower() or words in (["n"], ["nb"]):
        return "north"
    is_cut_short = len(words) == 1 and "north".startswith(last)
    is_misspelt = len(last) <= 6 and len(set(last) & set("north")) >= 4 and set(last) & set("nr")
    if is_cut_short or (len(words) == 1 and is_misspelt):
        raise Damaged("its direction may be north, misspelt")
    return None


def _cells(rest: str) -> list[str]:
    return [cell.strip() for cell in rest.split("\t")[1:]]


@lru_cache(4096)
def _number(word: str) -> float | None:
    return float(word.replace(",", ".")) if _NUMBER.fullmatch(word) else None


@lru_cache(64)
def _date(word: str) -> dt.date:
    for form in ("%m/%d/%Y", "%m/%d/%y", "%Y-%m-%d"):
        try:
            date = dt.datetime.strptime(word, form).date()
        except ValueError:
            continue
        if 1900 < date.year < 2200:
            return date
    raise Damaged("the date is not month/day/year")


def _second(word: str) -> int:
    if clock := _CLOCK_TIME.fullmatch(word):
        hour, minute, second = int(clock[1]), int(clock[2]), int(clock[3] or 0)
        if clock[4] and hour <= 12:
            hour = hour % 12 + 12 * (clock[4] in "Pp")
        # Rounding from decimal hours has left some times with a 60th second.
        if minute < 60 and second <= 60 and (total := 3600 * hour + 60 * minute + second) < DAY:
            return total
    elif (hours := _number(word)) is not None and round(3600 * hours) < DAY:
        return round(3600 * hours)
    raise Damaged("the time is neither hours:minutes:seconds nor decimal hours")
