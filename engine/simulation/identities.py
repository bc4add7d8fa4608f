"""An analysis of a simulated survey in which no pod is wrongly linked or matched."""

from dataclasses import replace

import numpy as np

from engine.abundance.double_count.options import Options
from engine.abundance.double_count.pairing.matching import station_records
from engine.abundance.double_count.steps import Analysis, run_step
from engine.simulation.survey import SimulatedSurvey
from engine.survey.periods import is_primary


def with_known_identities(survey: SimulatedSurvey, options: Options) -> Analysis:
    """Screened, with the true pods in place of the linking and matching steps' products."""
    screened = run_step("screening", Analysis(survey.tables, options))
    sightings, counted = survey.tables["sightings"], screened.tables["usable_sightings"]
    paired = [truth.season for truth in survey.truth.seasons if truth.paired]
    rows = np.flatnonzero(sightings["season"].isin(paired))
    key = (
        sightings["season"].to_numpy() * (survey.pod_of_sighting.max() + 1) + survey.pod_of_sighting
    )
    pods, pod = np.unique(key[rows], return_inverse=True)
    seen_by = np.full((len(pods), 2), -1)
    seen_by[pod, np.where(is_primary(sightings)[rows], 0, 1)] = rows
    known = {
        "linked_pods": counted[counted["season"].isin(paired)],
        "matches": station_records(sightings, seen_by, screened.tables["usable_effort"]),
    }
    return replace(screened, tables={**screened.tables, **known})
