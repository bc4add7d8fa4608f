"""`shorecount validate`."""

from pathlib import Path

import click

from engine.core.words import counted


@click.command("validate")
@click.argument("folder", type=click.Path(path_type=Path), required=False)
@click.option(
    "--format",
    "form",
    type=click.Choice(["table", "json"]),
    default="table",
    show_default=True,
    help="json prints what /v1/validate answers.",
)
def command(folder: Path | None, form: str) -> None:
    """Check a survey's tables, and list every fault.

    FOLDER holds a file for each table, or is a workbook with a sheet for each. With none, the
    simulated demo survey is checked. The exit status is 1 if there is a fault.
    """
    from schemas.survey.validation_report import ValidationReportSchema
    from service.cli import echo_warnings
    from service.exports.json_text import to_json
    from service.jobs.datasets import read_survey

    tables = read_survey(folder)
    report = ValidationReportSchema().dump(tables)
    echo_warnings(tables.warnings)
    if form == "json":
        click.echo(to_json(report), nl=False)
        return
    for name, rows in report["rows"].items():
        click.echo(f"{name:<12}{rows:>10,} row{'s' * (rows != 1)}")
    seasons = len(report["seasons"])
    click.echo(f"Valid: {counted(seasons, 'season')}.")
