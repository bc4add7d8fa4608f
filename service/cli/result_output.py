"""The output of the commands that print estimates, and what is made from them."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, BinaryIO, Literal

import click

if TYPE_CHECKING:
    from engine.core.estimates import Estimates
    from schemas.base.common import Schema

_FLAGS = (
    click.option(
        "--format",
        "form",
        type=click.Choice(["table", "json", "csv", "iwc"]),
        default="table",
        show_default=True,
        help="json prints what the service answers, with the covariance. iwc is the block"
        " of abundances that the IWC's gray whale trials read.",
    ),
    click.option(
        "--part",
        type=click.Choice(["seasons", "matrix", "estimates"]),
        default="seasons",
        show_default=True,
        help="A row a season; or the covariance matrix, or the vector that goes with it. As a"
        " table, R's read.table reads those two.",
    ),
    click.option(
        "--scale",
        type=click.Choice(["natural", "log"]),
        help="Of the matrix or the vector: whales, or their natural log.  [default: natural]",
    ),
)

answer_flag = click.option(
    "--format",
    "form",
    type=click.Choice(["table", "json"]),
    default="table",
    show_default=True,
    help="json prints what the service answers.",
)

Scale = Literal["natural", "log"]


def output_flags(command: Callable) -> Callable:
    """Gives a command the last three arguments of `echo_result`."""
    for flag in reversed(_FLAGS):
        command = flag(command)
    return command


def stock_flags(required: bool) -> Callable[[Callable], Callable]:
    """Gives a command the two constants of the potential biological removal."""
    about = {
        "--recovery-factor": "The stock's recovery factor, from 0 to 1.",
        "--r-max": "The stock's greatest rate of growth a year, such as 0.062.",
    }

    def decorate(command: Callable) -> Callable:
        for name, text in about.items():
            command = click.option(name, type=float, required=required, help=text)(command)
        return command

    return decorate


def check_output(part: str, scale: Scale | None) -> None:
    context = click.get_current_context(silent=True)
    if context and context.params.get("form") == "iwc" and (part != "seasons" or scale):
        raise click.UsageError(
            "--format iwc takes no --part or --scale. It always holds the abundances and the matrix"
            " of their logs."
        )
    if part == "seasons" and scale is not None:
        raise click.UsageError("--scale needs --part matrix or --part estimates.")


def echo_result(
    result: "Estimates", source: str, form: str, part: str, scale: Scale | None
) -> None:
    """The warnings go to stderr. `source` names the data in a table's heading."""
    from service.cli import echo_warnings
    from service.exports.estimates import export_covariance, export_series
    from service.exports.messages import printable
    from service.exports.series_text import series_text

    # A record says first which estimator each series got.
    members = getattr(result, "members", ())
    if part == "seasons" and form == "table":
        echo_warnings(() if members else result.warnings)
        click.echo(series_text(result, source), nl=False)
        echo_warnings(result.warnings if members else ())
        return
    for member in members:
        click.echo(printable(member.account), err=True)
    echo_warnings(result.warnings)
    if part == "seasons":
        click.echo(export_series(result, form), nl=False)
    else:
        click.echo(export_covariance(result, form, scale or "natural", part), nl=False)


def read_result(file: BinaryIO) -> Any:
    """A saved result, as parsed JSON."""
    from schemas.base.json_text import parse_json

    return parse_json(file.read(), click.format_filename(getattr(file, "name", "stdin")))


def echo_answer(answer: Mapping[str, Any], form: str, schema: "type[Schema]", text: str) -> None:
    """A trend or a removal, as `text` or as `schema` dumps it. The warnings go to stderr."""
    from service.cli import echo_warnings
    from service.exports.json_text import to_json

    echo_warnings(answer["warnings"])
    click.echo(to_json(schema().dump(answer)) if form == "json" else text, nl=False)
