"""`shorecount study`."""

from pathlib import Path
from typing import TYPE_CHECKING

import click
from click.core import ParameterSource

if TYPE_CHECKING:
    from engine.simulation.study import Matcher
    from service.study.kinds import AnyDesign

_PROTOCOLS = {"double-count": "double-count", "n-mixture": "shifts"}


@click.command("study")
@click.option(
    "--estimator",
    type=click.Choice(list(_PROTOCOLS)),
    default="double-count",
    show_default=True,
    help="The estimator to study, on surveys of its own protocol.",
)
@click.option("--replicates", type=click.IntRange(2), default=500, show_default=True)
@click.option(
    "--matcher",
    type=click.Choice(["known", "day", "pair"]),
    default="known",
    show_default=True,
    help="The pods' true identities, or real matching, with the score on either scale.",
)
@click.option("--first-release", is_flag=True, help="Study `revised` as it was in release 1.0.")
@click.option("--draws", type=int, help="Posterior draws in each n-mixture fit, as in its options.")
@click.option("--seed", type=click.IntRange(0), help="Short for the setting of that name.")
@click.option(
    "--settings",
    default="{}",
    metavar="JSON",
    help="As in /v1/simulate. --matcher decides position_errors.",
)
@click.option(
    "--workers", type=click.IntRange(1), help="Local processes.  [default: one a usable core]"
)
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster instead.")
@click.option(
    "--checkpoint",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Keep finished replicates in this file, and resume from it.",
)
@click.option("--force", is_flag=True, help="Overwrite the checkpoint, and start afresh.")
@click.option("--by-season", is_flag=True, help="Add a line for each season to the table.")
@click.option("--format", "form", type=click.Choice(["table", "json"]), default="table")
def command(
    replicates: int,
    matcher: "Matcher",
    seed: int | None,
    settings: str,
    workers: int | None,
    scheduler: str | None,
    checkpoint: Path | None,
    force: bool,
    by_season: bool,
    form: str,
    estimator: str = "double-count",
    draws: int | None = None,
    first_release: bool = False,
) -> None:
    """Measure each method's bias and coverage on simulated surveys.

    A seed gives the same figures however the work is split or resumed.
    """
    from dataclasses import asdict

    from tqdm import tqdm

    from service.exports.json_text import to_json
    from service.study.checkpoint import as_begun, open_checkpoint, record
    from service.study.cores import usable_cores
    from service.study.kinds import kind_of
    from service.study.table import study_table
    from service.study.workers import on_cluster, on_processes

    if workers and scheduler:
        raise click.UsageError("Give --workers or --scheduler, not both.")
    design = _design(estimator, settings, seed, matcher, draws, first_release)
    if checkpoint and not force:
        design = as_begun(checkpoint, design)
    done = open_checkpoint(checkpoint, design, force) if checkpoint else {}
    wanted = [number for number in range(replicates) if number not in done]
    results = (
        on_cluster(design, wanted, scheduler)
        if scheduler
        else on_processes(design, wanted, workers or usable_cores())
    )
    for number, replicate in tqdm(
        results, "Simulated surveys", replicates, initial=replicates - len(wanted), mininterval=1
    ):
        done[number] = replicate
        if checkpoint:
            record(checkpoint, number, replicate)
    summary = kind_of(design).summarise(design, [done[number] for number in range(replicates)])
    if form == "json":
        click.echo(to_json(asdict(summary)), nl=False)
    else:
        click.echo(study_table(summary, by_season))


def _design(
    estimator: str,
    settings: str,
    seed: int | None,
    matcher: "Matcher",
    draws: int | None,
    first_release: bool,
) -> "AnyDesign":
    from dataclasses import replace

    from engine.simulation.shifts.study import ShiftDesign
    from engine.simulation.study import Design
    from schemas.base.json_text import parse_json
    from schemas.n_mixture.request import NMixtureOptionsSchema
    from schemas.n_mixture.simulation import SimulationRequest

    protocol = _PROTOCOLS[estimator]
    given = parse_json(settings.encode(errors="replace"), "--settings")
    given = {} if given == [] else given  # as R writes an empty list
    if isinstance(given, dict) and given.setdefault("protocol", protocol) != protocol:
        raise click.UsageError(f"--estimator {estimator} is studied on the protocol {protocol}.")
    simulation = SimulationRequest().load(given)
    if seed is not None:
        simulation = replace(simulation, seed=seed)
    if estimator == "double-count":
        if draws is not None:
            raise click.UsageError("--draws is for --estimator n-mixture.")
        return Design(
            replace(simulation, position_errors=matcher != "known"), matcher, first_release
        )
    source = click.get_current_context().get_parameter_source("matcher")
    if first_release or source != ParameterSource.DEFAULT:
        raise click.UsageError("--matcher and --first-release are for --estimator double-count.")
    return ShiftDesign(simulation, NMixtureOptionsSchema().load({"draws": draws}).draws)
