"""`shorecount record`."""

from pathlib import Path
from typing import Any, Literal

import click

from service.cli.result_output import Scale, check_output, echo_result, output_flags
from service.cli.survey_input import progress_shown, with_changes


@click.command("record")
@click.argument("sources", metavar="[NAME=]FOLDER...", nargs=-1, required=True)
@click.option(
    "--method",
    type=click.Choice(["published", "revised", "pooled"]),
    help="pooled estimates every survey by the double count, in one fit. revised is for each survey"
    " that has any calibration. published, like no method, leaves the field logs to the N-mixture.",
)
@click.option(
    "--set",
    "changes",
    metavar="NAME.OPTION=VALUE",
    multiple=True,
    help="One choice for the series NAME: an option, as in enp.method=revised; its estimator; or"
    " its first_season, last_season or night_cv. May be repeated.",
)
@output_flags
@click.option(
    "--figure",
    type=click.Path(path_type=Path, dir_okay=False),
    metavar="FILE",
    help="Also draw the record, in a .svg or .png file.",
)
@click.option("--force", is_flag=True, help="Overwrite a figure that exists.")
def command(
    sources: tuple[str, ...],
    changes: tuple[str, ...],
    form: str,
    part: str,
    scale: Scale | None,
    figure: Path | None,
    force: bool,
    method: str | None,
) -> None:
    """Join several series into one record, with one matrix.

    Each FOLDER is a series, called after the folder unless NAME is given. A survey with a
    calibration table is estimated by the double count, and one without by the N-mixture model. A
    folder that holds NOAA's files means_log and var_cov is read as it is, and so is a .json file
    that `shorecount estimate` wrote.
    """
    from service.exports.files import check_free, write_file

    check_output(part, scale)
    image_format = figure and _image_format(figure)
    check_free([figure] if figure else [], force)
    paths = _named(sources)
    settings = _by_series(with_changes({}, changes), list(paths))

    from service.jobs.record import make_record
    from service.jobs.record_sources import load_series

    series = load_series(paths, settings, method)
    with progress_shown() as progress:
        record = make_record(series, progress, method)
    source = " and ".join(paths) + ", with simulated data" * record.is_simulated
    echo_result(record, source, form, part, scale)
    if figure and image_format:
        from service.report.record.figure import record_figure

        write_file(figure, record_figure(record, image_format), force)


def _image_format(figure: Path) -> Literal["svg", "png"]:
    if figure.suffix.lower() not in (".svg", ".png"):
        raise click.UsageError("--figure must end in .svg or .png.")
    return "svg" if figure.suffix.lower() == ".svg" else "png"


def _named(sources: tuple[str, ...]) -> dict[str, Path]:
    paths: dict[str, Path] = {}
    for source in sources:
        name, sign, rest = source.partition("=")
        path = Path(rest if sign and not Path(source).exists() else source)
        if path == Path(source):
            name = path.resolve().name if path.is_dir() else path.stem
        if name in paths:
            raise click.UsageError(f"Two series are called {name}. Name one, as in other={path}.")
        paths[name] = path
    return paths


def _by_series(changes: dict[str, Any], names: list[str]) -> dict[str, dict[str, Any]]:
    settings: dict[str, dict[str, Any]] = {name: {} for name in names}
    for key, value in changes.items():
        owners = [name for name in names if key.startswith(f"{name}.")]
        if not owners:
            raise click.UsageError(
                f"--set {key} names no series. Start it with one of: {', '.join(names)}; as in"
                f" {names[0]}.{key}."
            )
        owner = max(owners, key=len)
        settings[owner][key.removeprefix(f"{owner}.")] = value
    return settings
