"""`shorecount pbr`."""

from typing import Any, BinaryIO

import click

from service.cli.result_output import answer_flag, echo_answer, read_result, stock_flags


@click.command("pbr")
@click.argument("result", metavar="[RESULT.json]", type=click.File("rb"), required=False)
@click.option("--season", help="Of the result, such as 2006/07.  [default: its latest]")
@click.option("--abundance", type=float, help="In animals, in place of a result.")
@click.option("--cv", type=float, help="That abundance's CV: 0.071, not 7.1.")
@stock_flags(required=True)
@answer_flag
def command(result: BinaryIO | None, season: str | None, form: str, **numbers: Any) -> None:
    """Find N_min and the potential biological removal.

    They are of the latest season of RESULT.json, which is what `shorecount estimate` or
    `shorecount record` prints with --format json; or of an --abundance with its --cv.
    """
    own = [numbers[name] is not None for name in ("abundance", "cv")]
    if any(own) if result else (season is not None or not all(own)):
        raise click.UsageError("Give RESULT.json and any --season, or else --abundance and --cv.")

    from schemas.assessment.trend import RemovalRequest, RemovalSchema
    from service.exports.assessment_text import removal_text
    from service.jobs.assessment import answer_removal, saved_season

    label, figures, carried = (
        saved_season(read_result(result), season) if result else (None, {}, [])
    )
    request = RemovalRequest().load(numbers | figures)
    answer = answer_removal(request)
    answer["warnings"] = (*carried, *answer["warnings"])
    echo_answer(answer, form, RemovalSchema, removal_text(request, answer, label))
