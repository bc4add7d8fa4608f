"""`shorecount estimate`."""

from pathlib import Path

import click

from service.cli.survey_input import (
    calibration_fit_flag,
    folder_argument,
    load_request,
    options_flag,
)


@click.command("estimate")
@folder_argument
@options_flag
@calibration_fit_flag
@click.option(
    "--format",
    "form",
    type=click.Choice(["table", "json", "csv"]),
    default="table",
    show_default=True,
    help="json prints what /v1/series answers, with the covariance.",
)
def command(
    folder: Path | None, options: str | None, calibration_fit: Path | None, form: str
) -> None:
    """Estimate every season's abundance.

    FOLDER holds a file for each table, or is a workbook with a sheet for each. With none, the
    simulated demo survey is used. Warnings go to stderr.
    """
    from service.cli import echo_warnings
    from service.exports.estimates import export_series
    from service.exports.series_text import series_text
    from service.jobs.datasets import is_simulated
    from service.jobs.estimation import estimate

    series = estimate(load_request(folder, options, calibration_fit))
    echo_warnings(series.warnings)
    if form != "table":
        click.echo(export_series(series, form), nl=False)
    elif folder is None:
        click.echo(series_text(series, "the demo, a simulated survey"), nl=False)
    else:
        kind = ", a simulated survey" * is_simulated(folder)
        click.echo(series_text(series, click.format_filename(folder) + kind), nl=False)
