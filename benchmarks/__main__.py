"""python -m benchmarks [FOLDER] [--repeats N]"""

import os
import platform
from pathlib import Path

import click

from service.runtime.blas import ONE_THREAD

_REAL_SURVEY = Path(__file__).parents[2] / "shared" / "data" / "enp"


@click.command()
@click.argument("folder", type=click.Path(exists=True, path_type=Path), required=False)
@click.option("--repeats", type=click.IntRange(1), default=7, show_default=True)
def main(folder: Path | None, repeats: int) -> None:
    """Print the table of medians for the survey in FOLDER.

    The default is the real survey where it lies beside the project, or else the simulated demo.
    With the real survey, the field logs and the whole record are measured too.
    """
    os.environ.update(ONE_THREAD)  # before anything imports numpy
    from benchmarks import (
        curves,
        engine_speed,
        importer,
        matcher,
        n_mixture,
        plausibility,
        pooled_speed,
        reading_speed,
        record_report,
        refusal_speed,
        service_speed,
    )
    from service.jobs.datasets import read_survey

    folder = folder or (_REAL_SURVEY if _REAL_SURVEY.exists() else None)
    tables = read_survey(folder).frames
    click.echo(
        f"{folder.name if folder else 'The simulated demo'}: medians of {repeats} runs, Python "
        f"{platform.python_version()}, {os.cpu_count()} cores of {platform.machine()}.\n"
    )
    click.echo("| Work | Measured | Target | Met |\n| --- | --- | --- | --- |")
    for measure in (
        engine_speed.series,
        curves.against_mgcv,
        engine_speed.scaling,
        service_speed.requests,
        service_speed.help_text,
        reading_speed.ratios,
        plausibility.speed,
        matcher.matching,
        lambda *_: n_mixture.rows(),
        lambda *_: refusal_speed.rows(),
    ):
        for row in measure(tables, repeats):
            click.echo(row)
    if folder == _REAL_SURVEY:
        from service.jobs.record import make_record
        from service.jobs.record_sources import series_at
        from tests.real_data import later_clone, later_folder

        surveys = [folder, later_folder(drones=True)]
        for row in importer.field_logs(later_clone(), repeats):
            click.echo(row)
        for row in pooled_speed.rows(surveys, repeats):
            click.echo(row)
        series = [series_at(each.name, each, {}, "pooled") for each in surveys]
        click.echo(record_report.report_row(make_record(series, None, "pooled"), repeats))


main()
