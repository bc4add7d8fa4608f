"""The input of the commands that estimate a series."""

from pathlib import Path
from typing import Any

import click

folder_argument = click.argument("folder", type=click.Path(path_type=Path), required=False)
options_flag = click.option(
    "--options", metavar="JSON", help='As in /v1/series: \'{"method": "revised"}\'.'
)
calibration_fit_flag = click.option(
    "--calibration-fit",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="A fit as JSON, to use in place of the calibration table.",
)


def load_request(
    folder: Path | None, options: str | None, calibration_fit: Path | None
) -> dict[str, Any]:
    """What those three ask for, as `/v1/series` would load it."""
    from schemas.base.json_text import parse_json
    from service.jobs.estimation import folder_request

    return folder_request(
        folder,
        None if options is None else parse_json(options.encode(errors="replace"), "--options"),
        calibration_fit and parse_json(calibration_fit.read_bytes(), str(calibration_fit)),
    )
