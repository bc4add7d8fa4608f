"""A tiny simulated archive, with the real one's files, columns and quirks."""

import numpy as np
import pandas as pd
import rdata

HEIGHTS = """Start.year\tLocation\tkey\tHeight
1995\tS\t1995S\t20
1995\tN\t1995N\t25
2001\tS\t2001S\t30
2001\tN\t2001N\t35
"""
NA = np.nan


def _frame(columns, *rows):
    return pd.DataFrame(list(rows), columns=columns.split())


def simulated_files():
    effort = "Start.year key begin end watch vis beaufort Observer"
    screened_out = (1973, "1973-12-11_1", 10.25, 10.5, 1, 5.0, 2.0, "7")
    early = [
        (1973, "1973-12-11_2", 10.5, 10.75, 2, 7 / 3, NA, "35"),
        (1973, "1974-01-10_1", 40.25, 40.5, 1, 2.0, 2.0, "7"),
    ]
    later = [
        (1995, "1995_1", 11.25, 11.5, 1, 2.0, 2.0, "AAA"),
        (2001, "2001_1", 11.25, 11.5, 1, 2.0, 2.0, "AAA"),
        (2001, "2001_2", 11.5, 11.75, 2, 5.0, 2.0, "AAA"),
    ]
    sightings = "Start.year key year month day t241 distance podsize vis beaufort only Observer"
    later_pods = [
        (1995, "1995_1", 1995, 12, 11, 8.25, 1.5, 2, 2, 2.0, False, "  AAA"),
        (2001, "2001_1", 2001, 12, 11, 9.5, 2.5, 1, 2, 2.0, False, "  BBB"),
        (2001, "2001_2", 2001, 12, 11, 13.0, 2.0, 1, 5, 2.0, True, "  DDD"),
    ]
    blocks = " ".join(f"Block{n}{code}" for code in ("visibility", "beaufort") for n in (1, 2, 3))
    return {
        "PrimaryEffort": _frame(effort, *early, later[0], (*later[1][:-1], "BBB")),
        "AllPrimaryEffort": _frame(effort, screened_out, *early, *later),
        "AllSecondaryEffort": _frame(effort, *[(*row[:-1], "CCC") for row in later[:2]]),
        "PrimarySightings": _frame(
            sightings,
            (1973, "1974-01-10_1", 1974, 1, 10, 12.5, 0.926, 3, 2, NA, True, "7"),
            later_pods[0],
        ),
        "Primary": _frame(sightings, *later_pods),
        "PodsizeCalibrationData": _frame(
            "Type Year ID True Observer Estimate", ("Aerial", "1995/1996", "A", 3, "AAA", 2)
        ),
        "ERSurveyData": _frame(
            "Start.year year month day LOCATION EFLAG EXPERIMENT TRAVELDIR PODSIZE"
            " STIME SANGLE SRET NTIME NANGLE NRET",
            ("1995", "1995", "12", "11", "NP", 3, 2, "S", 1, 8.0, 241, 2.0, 0.0, 0, 0.0),
            ("1995", "1995", "12", "11", "S", 3, 2, "S", 2, 8.25, 241, 2.0, 8.0, 280, 1.0),
            ("2001", "2001", "12", "11", "S", 3, 2, "M", 3, 9.0, 241, 2.0, 0.0, 0, 0.0),
            ("2001", "2001", "12", "11", "N", 3, 2, "S", 4, 0.0, 0, 0.0, 9.0, 271, 2.0),
            ("2001", "2001", "12", "11", "S", 3, 2, "S", 5, 9.5, 241, 0.0, 0.0, 0, 0.0),
            ("2001", "2001", "12", "11", "S", 3, 2, "N", 6, 9.5, 241, 2.0, 0.0, 0, 0.0),
            ("2001", "2001", "12", "11", "N", 3, 1, "S", 7, 13.0, 241, 2.0, 0.0, 0, 0.0),
            ("2001", "2001", "12", "11", "N", 1, 2, "S", 0, 0.0, 0, 0.0, 0.0, 0, 0.0),
        ),
        "EarlyEffort": _frame(
            f"Start.year key Year Month Day Begintime Endtime Observer {blocks}",
            (1973, "1973-12-11_1", 1973, 12, 11, 730, 1200, 35, 6.0, NA, NA, 4.0, NA, NA),
            (1973, "1974-01-10_1", 1974, 1, 10, 700, 1215, 7, NA, NA, NA, NA, NA, NA),
        ),
        "EarlySightings": _frame(
            "Start.year key Year Month Day Timeabeam Podsize Distanceoffshore Traveldirection"
            " Included Visibility Beaufort",
            (1973, "1974-01-10_1", 1974, 1, 10, "09:00:30", 3, NA, "S", True, 2, 1.0),
            (1973, "1973-12-11_1", 1973, 12, 11, "08:15:00", 2, 0.75, "S", True, 5, NA),
            (1973, "1974-01-10_1", 1974, 1, 10, "10:00:00", 1, 0.5, "N", False, 3, 1.0),
            (1973, "1974-01-10_1", 1974, 1, 10, "06:50:00", 1, 0.5, "S", False, 4, 1.0),
        ),
    }


def write_frame(folder, name, frame):
    text = frame.select_dtypes("str").columns
    rdata.write_rda(folder / f"{name}.rda", {name: frame.astype(dict.fromkeys(text, "category"))})


def write_archive(folder):
    folder.mkdir(parents=True)
    for name, frame in simulated_files().items():
        write_frame(folder, name, frame)
    (folder / "Height.txt").write_text(HEIGHTS)
    return folder
