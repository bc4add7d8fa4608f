"""`shorecount simulate`."""

from pathlib import Path
from typing import Any

import click

from engine.core.words import counted
from service.jobs.estimators import DEFAULT, NAMES

_TRUTH = "truth.json"
_NOTE = """\
This survey is simulated, by `shorecount simulate`. It counts no real whales.
{} holds the true abundances, and the settings that make the survey again.
"""


@click.command("simulate")
@click.argument("folder", type=click.Path(path_type=Path))
@click.option(
    "--settings", metavar="JSON", help='As in /v1/simulate: \'{"seed": 7, "seasons": 10}\'.'
)
@click.option("--force", is_flag=True, help="Overwrite files that exist.")
@click.option(
    "--estimator",
    type=click.Choice(NAMES),
    help="Simulate the protocol on which this estimator is studied.",
)
@click.option(
    "--record",
    "of_records",
    is_flag=True,
    help="Write a whole record, whose two surveys go to FOLDER/older and FOLDER/later.",
)
def command(
    folder: Path,
    settings: str | None,
    force: bool,
    estimator: str | None = None,
    of_records: bool = False,
) -> None:
    """Write a simulated survey, with its truth.

    FOLDER gets a CSV file for each table, which `shorecount estimate FOLDER` reads, and
    truth.json. With no settings the survey is the demo. The setting "protocol": "shifts" makes
    one for the n-mixture estimator.
    """
    from schemas.n_mixture.simulation import SimulationSchema
    from schemas.readers import read_tables
    from schemas.survey.tables import SURVEY
    from service.exports.files import check_free, write_files, write_tables
    from service.exports.json_text import to_json
    from service.jobs.datasets import SIMULATED_NOTE, called_simulated
    from service.study.simulators import settings_schema

    study, loaded = _chosen(settings, estimator, of_records)
    places = [folder / name for name in loaded.surveys] if of_records else [folder]
    check_free([folder / _TRUTH, *(place / SIMULATED_NOTE for place in places)], force)
    drawn = study.simulate(loaded, 0)
    surveys = list(drawn.surveys.values()) if of_records else [drawn]
    # Tables that the service would not read are refused before any is written.
    checked = [called_simulated(read_tables(each.tables, SURVEY)) for each in surveys]
    warnings = [notice for each in checked for notice in each.warnings]
    found = {"truth": drawn.truth, "settings": {}, "warnings": warnings}
    truth = SimulationSchema(exclude=["tables"]).dump(found)
    truth["settings"] = settings_schema(study).dump(loaded)
    for place, survey in zip(places, surveys, strict=True):
        write_tables(place, survey.tables, force)
        write_files({place / SIMULATED_NOTE: _NOTE.format("../" * of_records + _TRUTH)}, force)
    write_files({folder / _TRUTH: to_json(truth)}, force)
    what = f"{'record' if of_records else 'survey'} of {counted(loaded.seasons, 'season')}"
    click.echo(f"Wrote a simulated {what} to {click.format_filename(folder)}.", err=True)


def _chosen(settings: str | None, estimator: str | None, of_records: bool) -> tuple[Any, Any]:
    """The study and its settings. With neither flag, the setting `protocol` chooses."""
    from schemas.base.json_text import parse_json
    from service.study.simulators import load_settings, study_of, study_of_protocol

    given = {} if settings is None else parse_json(settings.encode(errors="replace"), "--settings")
    if estimator or of_records:
        study = study_of(estimator or DEFAULT, of_records)
    else:
        study = study_of_protocol(given)
    return study, load_settings(study, given)
