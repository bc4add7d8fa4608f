"""One line of a log: a serial number, a code, the date, the time, and the event's fields.

A line is damaged if its code, date, time, pod number, size, observer or conditions cannot be read,
if it is cut short or has run into the next, or if its direction looks like a misspelling of north.
The distance comes before the reticle, though NOAA's notes name them in the other order: 5.08 miles
goes with a reticle of 0.1, and 0.55 miles with one of 4.
"""

import csv
import datetime as dt
import re
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

BEGIN, END, SHIFT, WEATHER, FIX, COMMENT = "BEPVSC"
DAY = 24 * 3600  # in seconds, as are all times
UNREADABLE_DATE = "the date is not month/day/year"

_GARBLED = "the observer's name has signs that are not letters, so save the file as UTF-8"
_PLACES = {"N": "north", "S": "south", "NORTH": "north", "SOUTH": "south"}
_LONGEST_LINE = 10_000
_LARGEST_POD = 1000
_DATE = r"\d{1,4}[/.-]\d{1,2}[/.-]\d{2,4}"
_CLOCK = r"(\d{1,2}):(\d\d)(?::(\d\d)(?:\.0+)?)?(?: ?([AP])M)?"
_FLAGS = re.ASCII | re.IGNORECASE
_HEAD = re.compile(r"\s*(?:\S+\s+)??([A-Z])\s+(\d\S*)\s+(\S+(?: [AP]M(?=\t|$))?)(.*)", _FLAGS)
_LIKE_HEAD = re.compile(rf'[\s"]*(?:\w+[\s,;|"]+)?[BEPVSC][\s,;|"]+{_DATE}', _FLAGS)
_OTHER_DELIMITER = re.compile(rf'[\s"]*(?:\w+[\s,;|"]+)?[A-Z]"? *([,;|]) *"?{_DATE}', _FLAGS)
_INNER_HEAD = re.compile(rf"[\d\t]\s[BEPVS]\s+{_DATE}\s+\d", _FLAGS)
_COMMENT_HEAD = re.compile(r"\s*\S+\s+C(?:\s|$)", _FLAGS)
_STRUCK_FIX = re.compile(r"\s*\S+\s+C\s+\S+\s+\S+(?:\s+[\d.]+){5}\s", _FLAGS)
_CLOCK_TIME = re.compile(_CLOCK, _FLAGS)
_NUMBER = re.compile(r"\d{1,9}(?:[.,]\d*)?|[.,]\d+", _FLAGS)
_NAME = re.compile(r"[^\W\d_][\w.'-]{0,30}")
_TWO_NAMES = re.compile(rf" *{_NAME.pattern}\s+{_NAME.pattern}")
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
    text = line.strip(" \t*=-([")
    if not (cells := text.split()):
        return True
    numbers = sum(cell[0].isdigit() for cell in cells)
    is_prose = len(_WORDS.findall(text)) > numbers and "".join(cells).isprintable()
    return is_prose and text[0].isalpha() and not re.search(r"\b[BEPVS]\s+\d", text)


def is_struck_out(line: str) -> bool:
    """Whether an editor has put # before a line, or made a fix into a comment."""
    return line.lstrip().startswith("#") or _STRUCK_FIX.match(line[:200]) is not None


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
    words, cells = rest.split(), _cells(rest)[1:]
    if code == WEATHER:
        beaufort, visibility, count = _conditions(words, cells)
        if count < 2 and words[count:]:
            raise Damaged("Beaufort or visibility is not a number")
        return Event(code, date, second, beaufort=beaufort, visibility=visibility)
    if code == SHIFT:
        if not (words and _NAME.fullmatch(words[0])) or _cells(rest)[:2] == ["", ""]:
            is_garbled = words and not words[0].isascii()
            raise Damaged(_GARBLED if is_garbled else "it names no observer")
        # A word further on is a remark, or a direction that a spreadsheet filled in.
        named = [word for word in words[1:3] if len(word) == 1] + cells[2:3]
        place = next((_PLACES[word.upper()] for word in named if word.upper() in _PLACES), None)
        return Event(code, date, second, words[0].upper(), place)
    if code not in (BEGIN, END):
        raise Damaged("its code is none of B, E, P, V, S and C")
    if len(words) > 1 and all(_number(word) is not None for word in words[:2]):
        raise Damaged(f"its code is {code}, but it has the numbers of another event")
    return Event(code, date, second)


def _fix(date: dt.date, second: int, rest: str) -> Event:
    *words, tail = rest.split(None, 5) or [""]
    numbers = list(map(_number, words))
    if len(numbers) < 5 or None in numbers or not tail[0].isalpha():
        # Only the tabs can tell which of the numbers is blank or spoiled.
        *words, tail = rest.split("\t", 6)
        numbers = [_number(word.strip()) for word in words[1:]]
        if len(numbers) < 5 or words[0].strip() or not _TWO_NAMES.match(tail):
            raise Damaged("a fix needs a pod, bearing, distance, reticle, size and observer")
    pod, bearing, distance, reticle, size = numbers
    if pod is None or not pod.is_integer():
        raise Damaged("the pod's number is not a whole number")
    if size is None or not size.is_integer() or size > _LARGEST_POD:
        raise Damaged(f"the size is not a whole number up to {_LARGEST_POD:,}", int(pod))
    observer, beaufort, visibility, direction = _after_size(tail)
    measures = (int(pod), bearing, distance, reticle, int(size))
    return Event(FIX, date, second, observer, None, beaufort, visibility, *measures, direction)


@lru_cache(1024)
def _after_size(tail: str) -> tuple[str, float | None, float | None, str | None]:
    """A fix's observer, conditions and direction, which change little from line to line."""
    observer, *words = tail.split()
    if words and _NAME.fullmatch(words[0]) and words[0].upper() not in ("NORTH", "SOUTH"):
        del words[0]  # the recorder
    beaufort, visibility, count = _conditions(words, _cells(tail)[2:])
    return observer.upper(), beaufort, visibility, _direction(" ".join(words[count:]))


def _conditions(words: list[str], cells: list[str]) -> tuple[float | None, float | None, int]:
    """Beaufort and visibility, and how many of `words` they took."""
    beaufort = _number(words[0]) if words else None
    visibility = _number(words[1]) if beaufort is not None and len(words) > 1 else None
    count = (beaufort is not None) + (visibility is not None)
    if count == 1 and cells[:2] == ["", words[0]]:
        beaufort, visibility = None, beaufort
    if beaufort is not None and beaufort > 12:
        raise Damaged("Beaufort is above 12")
    if visibility and not 1 <= visibility <= 6:
        raise Damaged("visibility is not from 1 to 6")
    return beaufort, visibility or None, count  # the logging program writes 0 for a blank


def _direction(text: str) -> str | None:
    """The last field gives it, or in the earliest logs a remark."""
    words = re.findall("[a-z]+", text.lower())
    if not words:
        return None
    if words[-1].startswith("south") or words in (["s"], ["sb"]):
        return "south"
    if "north" in text.lower() or words in (["n"], ["nb"]):
        return "north"
    is_cut_short = len(words) == 1 and "north".startswith(words[0])
    if is_cut_short or get_close_matches(words[-1][:20], ["north", "northbound"], cutoff=0.8):
        raise Damaged("its direction may be north, misspelt")
    return None


def _cells(text: str) -> list[str]:
    return [cell.strip() for cell in text.split("\t")]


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
    raise Damaged(UNREADABLE_DATE)


def _second(word: str) -> int:
    if clock := _CLOCK_TIME.fullmatch(word):
        hour, minute, second = int(clock[1]), int(clock[2]), int(clock[3] or 0)
        if clock[4] and hour <= 12:
            hour = hour % 12 + 12 * (clock[4] in "Pp")
        # Some real logs have times with a 60th second.
        if minute < 60 and second <= 60 and (total := 3600 * hour + 60 * minute + second) < DAY:
            return total
    elif (hours := _number(word)) is not None and round(3600 * hours) < DAY:
        return round(3600 * hours)
    raise Damaged("the time is neither hours:minutes:seconds nor decimal hours")
