"""The limits and the seasons' spans, held against derived tables that a caller supplies."""

from collections.abc import Mapping

import pandas as pd

from engine.abundance.double_count.options import Options
from engine.abundance.double_count.pairing.probability.candidates import count_close_pairs
from engine.core.seasons import migration_windows
from engine.survey.periods import MINUTE, microseconds
from engine.survey.tables import paired_sightings
from schemas.base.limits import current
from schemas.tables.findings import Findings
from schemas.tables.table_set import Frames

_PERIOD_TABLES = ("usable_effort", "passage")
_POD_TABLES = ("usable_sightings", "linked_paired")


def check_derived(frames: Frames, findings: Findings) -> None:
    """A derived table is held to the limits of the table that it would have come from."""
    enforce = current().enforce
    for name in (*_PERIOD_TABLES, *_POD_TABLES, "linked_pods", "matches"):
        if (frame := frames.get(name)) is None or frame.empty:
            continue
        by_season = frame.groupby("season")
        enforce("seasons", by_season.ngroups, "seasons", name)
        if "observer" in frame:
            most = by_season["observer"].nunique().max()
            enforce("observers_per_season", most, "observers in a season", name)
        if name in _PERIOD_TABLES:
            enforce("periods_per_season", by_season.size().max(), "periods in a season", name)
        if name in _POD_TABLES:
            most = frame["time"].dt.normalize().value_counts().max()
            enforce("pods_per_day", most, "pods on a day", name)
    if "passage" in frames and findings.spoiled("seasons").empty:
        _check_spans(frames["passage"], frames.get("seasons"), findings)


def enforce_candidate_pairs(frames: Mapping[str, pd.DataFrame], *options: Options) -> None:
    """Refuse, before any work, sightings that are too many to match by probability."""
    if all(each.resolved_matching == "score" for each in options):
        return
    sightings = frames.get("linked_paired")
    if sightings is None:
        sightings = paired_sightings(*map(frames.get, ("paired", "sightings", "effort")))
    if "fixes" in frames and "sightings" not in frames:
        sightings = frames["fixes"]
    if sightings is not None:
        pairs = count_close_pairs(microseconds(sightings["time"]) / MINUTE)
        what = "pairs of sightings within half an hour of each other to match by probability"
        current().enforce("candidate_pairs", pairs, what)


def _check_spans(passage: pd.DataFrame, seasons: pd.DataFrame | None, findings: Findings) -> None:
    spans = migration_windows(passage, seasons).set_index("season")
    spans = spans.reindex(passage["season"]).set_axis(passage.index)
    first = spans["migration_start"]
    last = first + pd.to_timedelta(spans["migration_days"], unit="D")
    message = (
        "The period lies outside its season's migration. Correct the time or the season, or set the"
        " migration's span in the seasons table."
    )
    findings.fault_rows("passage", passage["start"] < first, "start", message)
    findings.fault_rows("passage", passage["end"] > last, "end", message)
