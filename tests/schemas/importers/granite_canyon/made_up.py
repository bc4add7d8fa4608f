"""Made-up logs, written from a short notation, and what an import makes of them."""

import io
import zipfile

from schemas.importers.granite_canyon.sources import sources_in
from schemas.importers.granite_canyon.survey import import_logs
from schemas.readers import read_tables
from schemas.survey.tables import SURVEY


def fix(time, pod, size, direction="South", at=(241, 1.68, 1), weather=(2, 3), observer="AAA"):
    return ("S", time, pod, *at, size, observer, "REC", *weather, "", direction)


def begin(time, observer="AAA", place="N", weather=(2, 3)):
    return [("P", time, observer, "REC", place), ("V", time, *weather)]


def log(*events, date="01/10/2031"):
    """A line for each tuple of a code, a time and fields. Text stands as it is."""
    flat = [each for event in events for each in (event if isinstance(event, list) else [event])]
    return "".join(
        f"{event}\n"
        if isinstance(event, str)
        else "\t".join(map(str, (f"{serial:03} {event[0]}", date, *event[1:]))) + "\n"
        for serial, event in enumerate(flat, 1)
    )


def day(date="01/10/2031", place="N", size=2):
    """Three shifts of 90 minutes, with `size`, 3 + 1 and 5 whales. Its lines are numbered."""
    return log(
        ("B", "07:30:00"),  # 1
        begin("07:30:00", "AAA", place),  # 2, 3
        fix("08:00:00", 1, size),  # 4
        fix("08:50:00", 2, 1),  # 5
        begin("09:00:00", "BBB", place),  # 6, 7
        fix("09:10:00", 2, 3, observer="BBB"),  # 8
        fix("09:40:00", 3, 1, observer="BBB"),  # 9
        fix("10:00:00", 4, 4, "North", observer="BBB"),  # 10
        begin("10:30:00", "CCC", place),  # 11, 12
        fix("11:45:00", 5, 5, observer="CCC"),  # 13
        ("E", "12:00:00"),  # 14
        date=date,
    )


def edited(text, number, old, new):
    lines = text.split("\n")
    assert old in lines[number - 1]
    lines[number - 1] = lines[number - 1].replace(old, new, 1)
    return "\n".join(lines)


def zipped(files, method=zipfile.ZIP_DEFLATED):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def imported(files, **options):
    files = files if isinstance(files, dict) else {"day.dat": files}
    contents = [
        (n, text if isinstance(text, bytes) else text.encode()) for n, text in files.items()
    ]
    return import_logs(sources_in(contents), **options)


def validated(result):
    return read_tables(result.tables, SURVEY)


def shifts(tables):
    """A row for each watch, in time order, from the survey's tables alone."""
    effort = tables["effort"]
    whales = tables["sightings"].groupby("period")["pod_size"].sum()
    periods = effort.assign(
        minutes=(effort["end"] - effort["start"]).dt.total_seconds() / 60,
        whales=effort["period"].map(whales).fillna(0).astype(int),
    )
    how = dict.fromkeys(["season", "station", "start", "observer"], "first")
    how |= {"minutes": "sum", "beaufort": "max", "visibility": "max", "whales": "sum"}
    return periods.groupby("watch").agg(how).sort_values(["start", "station"], ignore_index=True)


def whales(result):
    """The count of each shift, or None where no estimator would use it."""
    table = shifts(result.tables)
    counts = zip(table["whales"], table["beaufort"].notna(), strict=True)
    return [count if has_conditions else None for count, has_conditions in counts]


def lines(result, code):
    return result.notes["line"][result.notes["code"] == code].tolist()


def files(result, code):
    return result.notes["file"][result.notes["code"] == code].tolist()
