"""`shorecount trend`."""

from typing import Any, BinaryIO

import click

from service.cli.result_output import answer_flag, echo_answer, read_result


@click.command("trend")
@click.argument("result", metavar="RESULT.json", type=click.File("rb"))
@click.option("--first-season", metavar="SEASON", help="Leave out earlier ones: 1987 or 1987/88.")
@click.option("--last-season", metavar="SEASON", help="Leave out later ones.")
@click.option(
    "--additional-variance",
    is_flag=True,
    help="Let each season depart from the line by more than its stated error.",
)
@click.option(
    "--series-levels", is_flag=True, help="Give each series of a record a level of its own."
)
@click.option("--confidence", type=float, help="The level of the intervals.  [default: 0.95]")
@answer_flag
def command(result: BinaryIO, form: str, **flags: Any) -> None:
    """Fit one rate of change, with the whole covariance.

    RESULT.json is what `shorecount estimate` or `shorecount record` prints with --format json, or
    holds seasons, estimates and their matrix, as /v1/trend takes them. With -, it is read from
    stdin. Its warnings are passed on.
    """
    from schemas.assessment.trend import TrendSchema
    from service.exports.assessment_text import trend_text
    from service.jobs.assessment import answer_trend, saved_estimates

    options = {name: each for name, each in flags.items() if each is not None and each is not False}
    for end in options.keys() & {"first_season", "last_season"}:
        options[end] = int(options[end]) if options[end].isdecimal() else options[end]
    answer = answer_trend(saved_estimates(read_result(result), options))
    echo_answer(answer, form, TrendSchema, trend_text(answer))
