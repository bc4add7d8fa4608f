"""`shorecount report`."""

from pathlib import Path
from typing import Any, Literal

import click

from service.cli.survey_input import load_request, progress_shown, survey_flags


@click.command("report")
@survey_flags
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    metavar="FILE",
    required=True,
    help="Where to write the page. With -, it goes to stdout.",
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
    figures: Path | None,
    figure_format: Literal["svg", "png"] | None,
    force: bool,
    **choices: Any,
) -> None:
    """Write the series as one HTML page, with its figures and tables.

    FOLDER holds a file for each table, or is a workbook with a sheet for each. With none, the
    simulated demo survey is used. Warnings are in the page, and also go to stderr.
    """
    from service.exports.files import check_free, write_files

    if figure_format and figures is None:
        raise click.UsageError("--figure-format needs --figures FOLDER.")
    pages = [] if output == Path("-") else [output]
    check_free(pages, force)

    from service.cli import echo_warnings
    from service.jobs.any_estimator import estimate_any
    from service.jobs.datasets import called_simulated, is_simulated
    from service.report.page import make_report

    request = load_request(folder, **choices)
    if folder and is_simulated(folder):
        request["tables"] = called_simulated(request["tables"])
    # The page is for handing on, so it has the folder's name and not its whole path.
    name = "demo" if folder is None else click.format_filename(folder.resolve().name)
    with progress_shown() as progress:
        result = estimate_any(request, progress)
    report = make_report(result, f"the survey “{name}”", figure_format or "svg")
    echo_warnings(report.warnings)
    files: dict[Path, bytes | str] = dict.fromkeys(pages, report.html)
    if figures is not None:
        files |= {figures / file: data for file, data in report.figures.items()}
    write_files(files, force)
    if not pages:
        click.echo(report.html.encode(), nl=False)
