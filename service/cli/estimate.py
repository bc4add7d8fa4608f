"""`shorecount estimate`."""

from pathlib import Path

import click

from service.cli.simulate import SIMULATED_NOTE


@click.command("estimate")
@click.argument("folder", type=click.Path(path_type=Path), required=False)
@click.option("--options", metavar="JSON", help='As in /v1/series: \'{"method": "revised"}\'.')
@click.option(
    "--calibration-fit",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="A fit as JSON, to use in place of the calibration table.",
)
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
    from schemas.json_text import parse_json
    from service.cli import echo_warnings
    from service.estimation import estimate, folder_request
    from service.exports import export_series
    from service.series_text import series_text

    request = folder_request(
        folder,
        None if options is None else parse_json(options.encode(errors="replace"), "--options"),
        calibration_fit and parse_json(calibration_fit.read_bytes(), str(calibration_fit)),
    )
    series = estimate(request)
    echo_warnings(series.warnings)
    if form != "table":
        click.echo(export_series(series, form), nl=False)
    elif folder is None:
        click.echo(series_text(series, "the demo, a simulated survey"), nl=False)
    else:
        kind = ", a simulated survey" * (folder / SIMULATED_NOTE).exists()
        click.echo(series_text(series, click.format_filename(folder) + kind), nl=False)
