"""`shorecount validate`."""

from pathlib import Path

import click

from engine.core.words import counted
from service.cli.survey_input import folder_argument, load_tables, map_flag


@click.command("validate")
@folder_argument
@map_flag
@click.option(
    "--format",
    "form",
    type=click.Choice(["table", "json"]),
    default="table",
    show_default=True,
    help="json prints what /v1/validate answers.",
)
def command(folder: Path | None, form: str, mappings: tuple[str, ...]) -> None:
    """Check a survey's tables, and list every fault.

    FOLDER holds a file for each table, or is a workbook with a sheet for each. With none, the
    simulated demo survey is checked. The exit status is 1 if there is a fault.
    """
    from schemas.survey.validation_report import ValidationReportSchema
    from service.cli import echo_warnings
    from service.exports.json_text import to_json

    tables = load_tables(folder, mappings)
    report = ValidationReportSchema().dump(tables)
    echo_warnings(tables.warnings)
    if form == "json":
        click.echo(to_json(report), nl=False)
        return
    for name, rows in report["rows"].items():
        click.echo(f"{name:<12}{rows:>10,} row{'s' * (rows != 1)}")
    seasons = len(report["seasons"])
    click.echo(f"Valid: {counted(seasons, 'season')}.")
