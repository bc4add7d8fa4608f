"""`shorecount study`."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from engine.simulation.study import Matcher


@click.command("study")
@click.option("--replicates", type=click.IntRange(2), default=500, show_default=True)
@click.option(
    "--matcher",
    type=click.Choice(["known", "day", "pair"]),
    default="known",
    show_default=True,
    help="The pods' true identities, or the real matcher with position errors on either scale.",
)
@click.option("--seed", type=click.IntRange(0), help="Short for the setting of that name.")
@click.option(
    "--settings",
    default="{}",
    metavar="JSON",
    help="As in /v1/simulate. --matcher decides position_errors.",
)
@click.option("--workers", type=click.IntRange(1), help="Local processes.  [default: one a core]")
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
) -> None:
    """Measure each method's bias and coverage on simulated surveys.

    A seed gives the same figures however the work is split or resumed.
    """
    from dataclasses import asdict, replace

    from tqdm import tqdm

    from engine.simulation.study import Design
    from engine.simulation.study_summary import summarise
    from schemas.base.json_text import parse_json
    from schemas.survey.simulation import SimulationSettingsSchema
    from service.exports.json_text import to_json
    from service.study.checkpoint import open_checkpoint, record
    from service.study.table import study_table
    from service.study.workers import on_cluster, on_processes

    if workers and scheduler:
        raise click.UsageError("Give --workers or --scheduler, not both.")
    given = SimulationSettingsSchema().load(
        parse_json(settings.encode(errors="replace"), "--settings")
    )
    given = replace(given, position_errors=matcher != "known")
    design = Design(given if seed is None else replace(given, seed=seed), matcher)
    done = open_checkpoint(checkpoint, design, force) if checkpoint else {}
    wanted = [number for number in range(replicates) if number not in done]
    results = (
        on_cluster(design, wanted, scheduler)
        if scheduler
        else on_processes(design, wanted, workers or os.cpu_count() or 1)
    )
    for number, replicate in tqdm(
        results, "Simulated surveys", replicates, initial=replicates - len(wanted), mininterval=1
    ):
        done[number] = replicate
        if checkpoint:
            record(checkpoint, number, replicate)
    summary = summarise(design, [done[number] for number in range(replicates)])
    if form == "json":
        click.echo(to_json(asdict(summary)), nl=False)
    else:
        click.echo(study_table(summary, by_season))
