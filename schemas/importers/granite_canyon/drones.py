"""The pods whose size a drone settled become the calibration of the field logs."""

from collections.abc import Iterable
from pathlib import PurePosixPath

import pandas as pd

from engine.core.problems import InvalidInput, Notice
from engine.core.words import counted
from engine.survey.drones import DATASET, DRAFT
from schemas.base.limits import current
from schemas.importers.granite_canyon.sources import Source, reading
from schemas.readers import Upload, read_tables
from schemas.tables import TableSet
from schemas.tables.columns import text, whole_number
from schemas.tables.declaration import Rule, table
from schemas.tables.findings import listing

FILE = "GROUPS_BEST.csv"

_TEAM = "shore team"


def _sightings_of(ids: pd.Series) -> pd.Series:
    """A row for each sighting. The drone's pod may be several that were logged apart."""
    return ids.str.split(";").explode().str.strip()


_SETTLED = table(
    FILE,
    "One row for each pod whose size the drone settled.",
    {
        "SIGHTING_ID": text("The date, and the pod's number in the log.", "2031-01-10_4"),
        "Group_Size": whole_number("The size by drone.", 3, at_least=1, at_most=1000),
        "GROUP_SIZE_LAST": whole_number("The last size from shore.", 2, at_least=1, at_most=1000),
    },
    rules=[
        Rule(
            ["SIGHTING_ID"],
            lambda pods: pods["SIGHTING_ID"].str.match(r"\d{4}-\d\d-\d\d_"),
            "Must be the date and the pod's number, as in 2031-01-10_4.",
        ),
        Rule(
            ["SIGHTING_ID"],
            lambda pods: ~_sightings_of(pods["SIGHTING_ID"]).duplicated().groupby(level=0).any(),
            "An earlier row has the same sighting.",
        ),
    ],
)


def read_settled_pods(sources: Iterable[Source]) -> pd.DataFrame:
    """The draft's table, from its clone or from that file alone."""
    try:
        checked = read_tables([_the_file(sources)], TableSet([_SETTLED]))
    except InvalidInput as refusal:
        refusal.warnings = ()  # which would list the draft's many other columns
        raise
    return checked.frames[FILE]


def _the_file(sources: Iterable[Source]) -> Upload:
    found, others, size = [], [], 0
    for source in sources:
        if PurePosixPath(source.name).name.lower() != FILE.lower():
            others.append(source.name)
            continue
        with reading(source.name), source.open() as file:
            found.append(Upload(FILE, source.name, file.read(current().body_bytes + 1)))
        size += len(found[-1].data)
        current().enforce("body_bytes", size, f"bytes in {FILE}")
    if len({each.data for each in found}) == 1:
        return found[0]
    if found:
        cause = f"Several differ: {listing([each.filename for each in found])}. Give one alone."
    else:
        given = f" ({listing(others)})" if others else ""
        cause = (
            f"It is not among the files given{given}. A clone of GrayWhale_GroupSize_UAS has it in"
            " the folder data."
        )
    raise InvalidInput(f"The drone data are read from {FILE}. {cause}")


def as_calibration(
    pods: pd.DataFrame, effort: pd.DataFrame, sightings: pd.DataFrame
) -> tuple[pd.DataFrame, list[Notice]]:
    """The calibration table. The logs give each pod's observer, and a check on its size."""
    parts = _sightings_of(pods["SIGHTING_ID"])
    logged = _logged(effort, sightings).reindex(parts).set_axis(parts.index).groupby(level=0)
    calibration = pd.DataFrame(
        {
            "dataset": DATASET,
            "method": "drone",
            "pod": pods["SIGHTING_ID"],
            "observer": logged["observer"].first().fillna(_TEAM),
            "true_size": pods["Group_Size"],
            "recorded_size": pods["GROUP_SIZE_LAST"],
        }
    )
    days = set(effort["start"].dt.strftime("%Y-%m-%d"))
    is_logged = pods["SIGHTING_ID"].str[:10].isin(days)
    differing = pods["SIGHTING_ID"][
        is_logged & (logged["pod_size"].sum() != pods["GROUP_SIZE_LAST"])
    ]
    warnings = [DRAFT]
    if len(differing):
        message = (
            f"For {counted(len(differing), 'pod')} of {FILE} ({listing(differing.tolist())}), that"
            " day's log has no such pod, or gives it another size. The file's size is used."
        )
        warnings.append(Notice("drone_pod_differs", message))
    return calibration.reset_index(drop=True), warnings


def _logged(effort: pd.DataFrame, sightings: pd.DataFrame) -> pd.DataFrame:
    """The primary station's pods, under the ids that the draft gives them."""
    pods = sightings[sightings["station"] == "primary"]
    observers = pods["period"].map(effort.set_index("period")["observer"])
    ids = pods["log_pod"].astype("str").str.replace(" N ", "_")
    return pods[["pod_size"]].assign(observer=observers).set_axis(ids)
