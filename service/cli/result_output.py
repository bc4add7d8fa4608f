"""The output of the commands that print estimates."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Literal

import click

if TYPE_CHECKING:
    from engine.core.estimates import Estimates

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

Scale = Literal["natural", "log"]


def output_flags(command: Callable) -> Callable:
    """Gives a command the last three arguments of `echo_result`."""
    for flag in reversed(_FLAGS):
        command = flag(command)
    return command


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
    from service.exports.series_text import series_text

    echo_warnings(result.warnings)
    if part != "seasons":
        click.echo(export_covariance(result, form, scale or "natural", part), nl=False)
    elif form == "table":
        click.echo(series_text(result, source), nl=False)
    else:
        click.echo(export_series(result, form), nl=False)
