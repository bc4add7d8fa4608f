"""`shorecount estimate`."""

from pathlib import Path
from typing import Any

import click

from service.cli.result_output import Scale, check_output, echo_result, output_flags
from service.cli.survey_input import load_request, progress_shown, survey_flags


@click.command("estimate")
@survey_flags
@output_flags
def command(folder: Path | None, form: str, part: str, scale: Scale | None, **choices: Any) -> None:
    """Estimate every season's abundance.

    FOLDER holds a file for each table, or is a zip of such files, or a workbook with a sheet for
    each. With none, the simulated demo survey is used. Warnings go to stderr.
    """
    check_output(part, scale)

    from service.jobs.any_estimator import estimate_any
    from service.jobs.datasets import called_simulated, is_simulated

    request = load_request(folder, **choices)
    # JSON stays byte for byte what the service answers for the same tables.
    if folder and is_simulated(folder) and form != "json":
        request["tables"] = called_simulated(request["tables"])
    with progress_shown() as progress:
        result = estimate_any(request, progress)
    source = "the demo" if folder is None else click.format_filename(folder)
    source += ", a simulated survey" * (folder is None or is_simulated(folder))
    echo_result(result, source, form, part, scale)
