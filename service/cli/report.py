"""`shorecount report`."""

from dataclasses import replace
from pathlib import Path
from typing import Literal

import click

from service.cli.simulate import SIMULATED_NOTE


@click.command("report")
@click.argument("folder", type=click.Path(path_type=Path), required=False)
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    metavar="FILE",
    required=True,
    help="Where to write the page. With -, it goes to stdout.",
)
@click.option("--options", metavar="JSON", help='As in /v1/series: \'{"method": "revised"}\'.')
@click.option(
    "--calibration-fit",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="A fit as JSON, to use in place of the calibration table.",
)
@click.option(
    "--figures",
    type=click.Path(path_type=Path, file_okay=False),
    metavar="FOLDER",
    help="Also write each figure here, as a file of its own.",
)
@click.option(
    "--figure-format",
    type=click.Choice(["svg", "png"]),
    help="The format of those files.  [default: svg]",
)
@click.option("--force", is_flag=True, help="Overwrite files that exist.")
def command(
    folder: Path | None,
    output: Path,
    options: str | None,
    calibration_fit: Path | None,
    figures: Path | None,
    figure_format: Literal["svg", "png"] | None,
    force: bool,
) -> None:
    """Write the series as one HTML page, with its figures and tables.

    FOLDER holds a file for each table, or is a workbook with a sheet for each. With none, the
    simulated demo survey is used. Warnings are in the page, and also go to stderr.
    """
    from service.files import check_free, write_files

    if figure_format and figures is None:
        raise click.UsageError("--figure-format needs --figures FOLDER.")
    pages = [] if output == Path("-") else [output]
    check_free(pages, force)

    from schemas.json_text import parse_json
    from service.cli import echo_warnings
    from service.datasets import SIMULATED
    from service.estimation import estimate, folder_request
    from service.report.page import make_report

    request = folder_request(
        folder,
        None if options is None else parse_json(options.encode(errors="replace"), "--options"),
        calibration_fit and parse_json(calibration_fit.read_bytes(), str(calibration_fit)),
    )
    tables = request["tables"]
    if folder and (folder / SIMULATED_NOTE).exists() and SIMULATED not in tables.warnings:
        request["tables"] = replace(tables, warnings=(SIMULATED, *tables.warnings))
    # The page is for handing on, so it has the folder's name and not its whole path.
    name = "demo" if folder is None else click.format_filename(folder.resolve().name)
    report = make_report(estimate(request), f"the survey “{name}”", figure_format or "svg")
    echo_warnings(report.warnings)
    files: dict[Path, bytes | str] = dict.fromkeys(pages, report.html)
    if figures is not None:
        files |= {figures / file: data for file, data in report.figures.items()}
    write_files(files, force)
    if not pages:
        click.echo(report.html.encode(), nl=False)
