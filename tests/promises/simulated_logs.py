"""A simulated survey in shifts, written as the daily logs that its observers would have kept."""

from collections import defaultdict
from itertools import count

import pandas as pd

_PLACES = {"primary": "N", "secondary": "S"}
_KM_IN_A_MILE = 1.852


def as_logs(tables):
    """The text of each log, by file name."""
    effort, sightings = (pd.DataFrame(tables[name]) for name in ("effort", "sightings"))
    effort = effort.astype({"start": "datetime64[s]", "end": "datetime64[s]"})
    sightings = sightings.astype({"time": "datetime64[s]"})
    pods = defaultdict(list)
    for pod in sightings.itertuples():
        pods[pod.season, pod.station, pod.period].append(pod)
    return {
        f"simulated_{day:%y%m%d}_{_PLACES[station]}.dat": "".join(
            _line(serial, *event) for serial, event in enumerate(_events(shifts, pods), 1)
        )
        for (day, station), shifts in effort.groupby([effort["start"].dt.date, "station"])
    }


def _line(serial, code, time, *fields):
    head = (f"{serial:03} {code}", f"{time:%m/%d/%Y}", f"{time:%H:%M:%S}")
    return "\t".join(map(str, (*head, *fields))) + "\n"


def _events(shifts, pods):
    numbers = count(1)
    yield "B", shifts["start"].min()
    for shift in shifts.itertuples():
        team, weather = (shift.observer, "REC"), (int(shift.beaufort), int(shift.visibility))
        yield "P", shift.start, *team, _PLACES[shift.station]
        yield "V", shift.start, *weather
        for pod in pods[shift.season, shift.station, shift.period]:
            fix = (241, round(pod.distance_km / _KM_IN_A_MILE, 2), 1, pod.pod_size)
            yield "S", pod.time, next(numbers), *fix, *team, *weather, "", "South"
    yield "E", shifts["end"].max()
