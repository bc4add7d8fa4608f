"""A survey from NOAA's daily field logs."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

import pandas as pd

from engine.core.problems import InvalidInput, Notice
from schemas.readers import read_tables
from schemas.survey.tables import SURVEY
from schemas.tables import CheckedTables
from shorecount._calls import as_the_service, warn_of_serious
from shorecount._copies import is_edited
from shorecount._survey import Survey


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class ImportedSurvey(Survey):
    """A survey with every fix of its logs, and `notes` of all that was skipped or mended.

    Those two are an account of the import. Only `tables` is estimated.
    """

    fixes: pd.DataFrame
    notes: pd.DataFrame
    _import_warnings: tuple[Notice, ...]
    _fixes_as_read: pd.DataFrame

    @property
    def warnings(self) -> tuple[Notice, ...]:
        return tuple(dict.fromkeys((*self._import_warnings, *super().warnings)))

    def _unedited(self) -> CheckedTables:
        if is_edited("fixes", self._fixes_as_read, self.fixes):
            raise InvalidInput(
                "survey.fixes was edited, but the sightings are already made from the fixes."
                " Correct the log and import it again, or edit `tables` and give them to"
                " `read_survey`. For a table to work on, take its `.copy()`."
            )
        return super()._unedited()


def import_logs(
    source: str | PathLike[str],
    drones: str | PathLike[str] | None = None,
    *,
    station: str | None = None,
    stations: Mapping[str, str] | None = None,
    exclude: str | Iterable[str] = (),
) -> ImportedSurvey:
    r"""Import the daily field logs that NOAA has kept at Granite Canyon since 2009.

    Parameters
    ----------
    source : path
        A clone of GrayWhaleAbundance, or any folder or zip of such logs, or one log.
    drones : path, optional
        A clone of GrayWhale_GroupSize_UAS, a zip of it, or its GROUPS_BEST.csv. The pods whose
        size a drone settled become the calibration. They are the data of a NOAA draft.
    station : {"primary", "secondary"}, optional
        The station of the logs that do not name theirs.
    stations : dict, optional
        For a pattern of file names, the station of every log that fits: {"ST*": "secondary"}.
    exclude : str or list of str, optional
        Patterns of the files or folders to leave out.

    Returns
    -------
    ImportedSurvey
        A `Survey` with `fixes`, and `notes` of the file and line of all that was skipped or mended.

    Examples
    --------
    A simulated log of one shift, with one pod of two whales:

    >>> import pathlib, tempfile, shorecount
    >>> log = '''1 P 01/10/2031 07:30:00 AAA BBB N
    ... 2 S 01/10/2031 07:52:10 1 262 1.68 1 2 AAA BBB 2 3 South
    ... 3 E 01/10/2031 09:00:00'''
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = pathlib.Path(folder, "day.dat").write_text(log)
    ...     survey = shorecount.import_logs(folder)
    >>> survey.seasons, survey.tables["sightings"]["pod_size"].tolist()
    ([2030], [2])
    """
    from schemas.importers.granite_canyon import survey as importer
    from schemas.importers.granite_canyon.request import LogChoices
    from schemas.importers.granite_canyon.sources import sources_at

    path = Path(source).expanduser()
    patterns = [exclude] if isinstance(exclude, str) else list(exclude)
    with as_the_service():
        choices = LogChoices().load({"station": station, "stations": stations, "exclude": patterns})
        flown = None if drones is None else sources_at(Path(drones).expanduser())
        imported = importer.import_logs(sources_at(path), drones=flown, **choices)
        checked = read_tables(imported.tables, SURVEY)
    warn_of_serious(imported.warnings)
    return ImportedSurvey(
        checked,
        path.resolve().name,
        fixes=imported.fixes,
        notes=imported.notes,
        _import_warnings=imported.warnings,
        _fixes_as_read=imported.fixes.copy(),
    )
