"""`shorecount record`."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import click

from service.cli.result_output import Scale, check_output, echo_result, output_flags, stock_flags
from service.cli.survey_input import progress_shown, with_changes

if TYPE_CHECKING:
    from engine.assessment.record import Record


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
@click.option(
    "--report",
    type=click.Path(path_type=Path, dir_okay=False),
    metavar="FILE",
    help="Also write the record as one HTML page. With --r-max and --recovery-factor, it gives the"
    " potential biological removal.",
)
@stock_flags(required=False)
@click.option(
    "--span",
    "spans",
    metavar="NAME=FIRST-LAST",
    multiple=True,
    help="Years to shade in the report and the figure, as in Die-off=2019-2023. May be repeated.",
)
@click.option("--force", is_flag=True, help="Overwrite a figure or a report that exists.")
def command(
    sources: tuple[str, ...],
    changes: tuple[str, ...],
    form: str,
    part: str,
    scale: Scale | None,
    figure: Path | None,
    force: bool,
    method: str | None = None,
    report: Path | None = None,
    **flags: Any,
) -> None:
    """Join several series into one record, with one matrix.

    Each FOLDER is a series, called after the folder unless NAME is given. With no --method, a
    survey with a calibration table is estimated by the double count, and one with none but the
    drones' by the N-mixture model. A folder that holds NOAA's files means_log and var_cov is read
    as it is, and so is a .json file that `shorecount estimate` wrote. The output says first which
    estimator each series got, and why.
    """
    from service.exports.files import check_free, write_files

    check_output(part, scale)
    choices = _choices(figure, report, **flags)
    check_free(filter(None, [figure, report]), force)
    paths = _named(sources)
    settings = _by_series(with_changes({}, changes), list(paths))

    from service.jobs.record import make_record
    from service.jobs.record_sources import load_series

    series = load_series(paths, settings, method)
    with progress_shown() as progress:
        record = make_record(series, progress, method)
    source = " and ".join(paths) + ", with simulated data" * record.is_simulated
    echo_result(record, source, form, part, scale)
    write_files(dict(_drawn(record, figure, report, choices)), force)


def _choices(
    figure: Path | None, report: Path | None, spans: tuple[str, ...] = (), **stock: float | None
) -> dict[str, Any]:
    """What the report is to show, checked before the work."""
    if figure:
        _image_format(figure)
        if report and report.resolve() == figure.resolve():
            raise click.UsageError("--figure and --report name the same file.")
    choices: dict[str, Any] = {name: each for name, each in stock.items() if each is not None}
    if choices and not report:
        raise click.UsageError("--r-max and --recovery-factor need --report FILE.")
    if spans and not (report or figure):
        raise click.UsageError("--span needs --report FILE or --figure FILE.")
    choices |= {"spans": [_span(each) for each in spans]} if spans else {}
    if choices:
        from service.report.record.choices import checked_choices

        checked_choices(choices)
    return choices


def _span(text: str) -> dict[str, Any]:
    if not (match := re.fullmatch(r"(.+)=\s*([0-9]{4})(?:\s*[-:\u2013]\s*([0-9]{4}))?\s*", text)):
        raise click.UsageError(
            f"--span takes a name and years in full, as in Die-off=2019-2023, and not {text!r}."
        )
    name, first, last = match.groups()
    return {"name": name.strip(), "first_year": int(first), "last_year": int(last or first)}


def _drawn(
    record: "Record", figure: Path | None, report: Path | None, choices: dict[str, Any]
) -> Iterator[tuple[Path, bytes | str]]:
    if figure:
        from service.report.record.choices import checked_choices
        from service.report.record.figure import record_figure

        spans = checked_choices(choices).spans
        yield figure, record_figure(record, _image_format(figure), spans)
    if report:
        from service.report.record.page import record_report

        yield report, record_report(record, choices)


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
