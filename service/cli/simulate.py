"""`shorecount simulate`."""

from pathlib import Path

import click

from engine.core.words import counted

_TRUTH = "truth.json"
_NOTE = f"""\
This survey is simulated, by `shorecount simulate`. It counts no real whales.
{_TRUTH} holds the true abundances, and the settings that make the survey again.
"""


@click.command("simulate")
@click.argument("folder", type=click.Path(path_type=Path))
@click.option(
    "--settings", metavar="JSON", help='As in /v1/simulate: \'{"seed": 7, "seasons": 10}\'.'
)
@click.option("--force", is_flag=True, help="Overwrite files that exist.")
def command(folder: Path, settings: str | None, force: bool) -> None:
    """Write a simulated survey, with its truth.

    FOLDER gets a CSV file for each table, which `shorecount estimate FOLDER` reads, and
    truth.json. With no settings the survey is the demo. The setting "protocol": "shifts" makes
    one for the n-mixture estimator.
    """
    from schemas.base.json_text import parse_json
    from schemas.n_mixture.simulation import SimulationRequest, SimulationSchema
    from service.exports.files import check_free, write_files, write_tables
    from service.exports.json_text import to_json
    from service.jobs.datasets import SIMULATED_NOTE
    from service.jobs.simulation import simulated_survey

    given = {} if settings is None else parse_json(settings.encode(errors="replace"), "--settings")
    loaded = SimulationRequest().load(given)
    check_free([folder / _TRUTH, folder / SIMULATED_NOTE], force)
    survey = simulated_survey(loaded)
    truth = to_json(SimulationSchema(exclude=["tables"]).dump(survey))
    write_tables(folder, survey["tables"], force)
    write_files({folder / SIMULATED_NOTE: _NOTE, folder / _TRUTH: truth}, force)
    seasons = counted(loaded.seasons, "season")
    click.echo(
        f"Wrote a simulated survey of {seasons} to {click.format_filename(folder)}.", err=True
    )
