"""`shorecount study`."""

import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click
from click.core import ParameterSource

from service.jobs.estimators import DEFAULT, NAMES

if TYPE_CHECKING:
    from engine.simulation.declared import Study
    from engine.simulation.study import Matcher
    from service.study.kinds import AnyDesign

Result = TypeVar("Result")

_METHODS = "published", "revised", "pooled"
_LINES_OF_PROGRESS = 10


@click.command("study")
@click.option(
    "--estimator",
    type=click.Choice(NAMES),
    default=DEFAULT,
    show_default=True,
    help="The estimator to study, on surveys of its own protocol.",
)
@click.option(
    "--record",
    "of_records",
    is_flag=True,
    help="Study whole records, each with an older survey and a later one in shifts.",
)
@click.option(
    "--method",
    "methods",
    type=click.Choice(_METHODS),
    multiple=True,
    help="A method of the double count. Give it again for each other."
    "  [default: published and revised, or with --record pooled]",
)
@click.option("--replicates", type=click.IntRange(2), default=500, show_default=True)
@click.option(
    "--matcher",
    type=click.Choice(["known", "day", "pair"]),
    default="known",
    help="The pods' true identities, or real matching, with the score on either scale."
    "  [default: known, or with --record day]",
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
    of_records: bool = False,
    methods: tuple[str, ...] = (),
) -> None:
    """Measure each method's bias and coverage on simulated surveys.

    A seed gives the same figures however the work is split or resumed.
    """
    from dataclasses import asdict

    from service.exports.json_text import to_json
    from service.study.checkpoint import open_checkpoint, record
    from service.study.cores import usable_cores
    from service.study.kinds import kind_of
    from service.study.simulators import study_of
    from service.study.table import replicates_are, study_table
    from service.study.workers import on_cluster, on_processes

    if workers and scheduler:
        raise click.UsageError("Give --workers or --scheduler, not both.")
    flags = {
        "matcher": matcher if _was_given("matcher") else None,
        "first_release": first_release or None,
        "draws": draws,
        "methods": tuple(each for each in _METHODS if each in methods) or None,
    }
    study = study_of(estimator, of_records)
    given = {name: value for name, value in flags.items() if value is not None}
    design = _design(estimator, study, settings, seed, given)
    done = open_checkpoint(checkpoint, design, force) if checkpoint else {}
    wanted = [number for number in range(replicates) if number not in done]
    results = (
        on_cluster(design, wanted, scheduler)
        if scheduler
        else on_processes(design, wanted, workers or usable_cores())
    )
    label = f"Simulated {replicates_are(design)}"
    for number, replicate in _with_progress(results, label, replicates - len(wanted), replicates):
        done[number] = replicate
        if checkpoint:
            record(checkpoint, number, replicate)
    summary = kind_of(design).summarise(design, [done[number] for number in range(replicates)])
    if form == "json":
        click.echo(to_json(asdict(summary)), nl=False)
    else:
        click.echo(study_table(summary, by_season))


def _was_given(name: str) -> bool:
    context = click.get_current_context(silent=True)
    return not context or context.get_parameter_source(name) != ParameterSource.DEFAULT


def _with_progress(
    results: Iterable[Result], label: str, done: int, total: int
) -> Iterator[Result]:
    """A terminal gets a bar. Anything else may be a log, and gets a line for each tenth."""
    if sys.stderr.isatty():
        from tqdm import tqdm

        yield from tqdm(results, label, total, initial=done, mininterval=1)
        return
    for count, result in enumerate(results, done + 1):
        yield result
        if count * _LINES_OF_PROGRESS % total < _LINES_OF_PROGRESS:
            click.echo(f"{label}: {count}/{total}", err=True)


def _design(
    estimator: str, study: "Study", settings: str, seed: int | None, flags: dict[str, Any]
) -> "AnyDesign":
    from dataclasses import replace

    from schemas.base.json_text import parse_json
    from service.jobs.any_estimator import load_choices
    from service.study.kinds import DefaultDesign
    from service.study.simulators import load_settings

    given = parse_json(settings.encode(errors="replace"), "--settings")
    simulation = load_settings(study, given)
    if seed is not None:
        simulation = replace(simulation, seed=seed)
    _refuse_foreign(study, flags)
    if "draws" in flags:
        load_choices(estimator, {"draws": flags["draws"]})  # for the option's bounds and limit
    if study.kind is None:
        return DefaultDesign(simulation, estimator)
    design = study.kind.design(simulation, **flags)
    if not hasattr(design, "matcher"):
        return design
    has_errors = design.matcher != "known"
    if "position_errors" in given and simulation.position_errors != has_errors:
        click.echo(f"position_errors is not used: --matcher {design.matcher} decides it.", err=True)
    return replace(design, simulation=replace(simulation, position_errors=has_errors))


def _refuse_foreign(study: "Study", flags: Iterable[str]) -> None:
    """A flag belongs to the studies whose design has a field of its name."""
    from service.study.kinds import declared_studies

    def takes(each: "Study", name: str) -> bool:
        return bool(each.kind and name in each.kind.design.__dataclass_fields__)

    for name in flags:
        if not takes(study, name):
            flag = next(each.opts[0] for each in command.params if each.name == name)
            owners = " and ".join(way for way, each in declared_studies() if takes(each, name))
            alone = ", on single surveys" * (study.protocol == "record")
            raise click.UsageError(f"{flag} is for {owners}{alone}.")
