"""`shorecount import`."""

import gc
from collections.abc import Mapping, Sized
from pathlib import Path

import click

from service.cli import echo_warnings


@click.group("import")
def command() -> None:
    """Make a survey folder from a public archive."""


@command.command("eranalysis")
@click.argument("source", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
@click.option("--corrected", is_flag=True, help="Mend the flaws that the published series has.")
@click.option(
    "--census", is_flag=True, help="Give the seasons before 1987 unscreened, for /v1/census."
)
@click.option("--force", is_flag=True, help="Overwrite tables that exist.")
def eranalysis(source: Path, folder: Path, corrected: bool, census: bool, force: bool) -> None:
    """Import the gray whale counts of 1967 to 2007 into FOLDER.

    SOURCE is a clone of https://github.com/jlaake/ERAnalysis, or its data folder.
    """
    from schemas.importers.eranalysis.census import TABLES as CENSUS_TABLES
    from schemas.importers.eranalysis.census import import_census
    from schemas.importers.eranalysis.survey import TABLES, import_survey
    from service.exports.files import check_free, write_tables

    if census and corrected:
        raise click.UsageError("--census has none of the flaws that --corrected mends.")
    names = CENSUS_TABLES if census else TABLES
    check_free([folder / f"{name}.csv" for name in names], force)
    # A table left from another import would be read as part of this survey.
    others = [f"{name}.csv" for name in TABLES if name not in names]
    if strays := [name for name in others if (folder / name).exists()]:
        raise click.ClickException(
            f"{folder} holds {', '.join(strays)} of another survey. Choose another folder."
        )
    imported = import_census(source) if census else import_survey(source, corrected)
    write_tables(folder, imported.tables, force)
    echo_warnings(imported.notices)
    _echo_written(folder, imported.tables)


@command.command("granite-canyon")
@click.argument("source", type=click.Path(exists=True, path_type=Path))
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
@click.option(
    "--station",
    "stations",
    metavar="[PATTERN=]STATION",
    multiple=True,
    help="primary (north) or secondary (south), for the logs that do not name their station."
    " With a pattern, such as 'ST*=secondary', for every log whose name fits it.",
)
@click.option(
    "--exclude", metavar="PATTERN", multiple=True, help="Leave out files or folders so named."
)
@click.option("--force", is_flag=True, help="Overwrite tables that exist.")
@click.option(
    "--drones",
    type=click.Path(exists=True, path_type=Path),
    help="A clone of https://github.com/TomoEguchi-NOAA/GrayWhale_GroupSize_UAS, or its"
    " GROUPS_BEST.csv. The pods whose size a drone settled become the calibration. They are the"
    " data of a NOAA draft.",
)
def granite_canyon(
    source: Path,
    folder: Path,
    stations: tuple[str, ...],
    exclude: tuple[str, ...],
    force: bool,
    drones: Path | None,
) -> None:
    """Import NOAA's daily field logs, kept since 2009, into FOLDER.

    SOURCE is a clone of https://github.com/TomoEguchi-NOAA/GrayWhaleAbundance, or any folder or
    zip of such logs, or one log.
    """
    from schemas.importers.granite_canyon.sources import sources_at
    from schemas.importers.granite_canyon.survey import TABLES, import_logs
    from service.exports.files import check_free, write_tables

    by_pattern = dict(map(_pattern_and_station, stations))
    default = by_pattern.pop("", None)
    names = [*TABLES, "fixes", "import_notes", *["calibration"] * bool(drones)]
    check_free([folder / f"{name}.csv" for name in names], force)
    gc.freeze()  # or each collection among the many events would search every library too
    flown = sources_at(drones) if drones else None
    imported = import_logs(sources_at(source), default, by_pattern, exclude, flown)
    companions = {"fixes": imported.fixes, "import_notes": imported.notes}
    tables = imported.tables | {
        name: table.assign(file=table["file"].map(_inert_path))
        for name, table in companions.items()
    }
    write_tables(folder, tables, force)
    echo_warnings(imported.warnings)
    _echo_written(folder, tables)
    if len(imported.notes):
        click.echo(
            "import_notes.csv gives the file and line of all that was skipped or mended.", err=True
        )


def _inert_path(name: str) -> str:
    """A spreadsheet would run the name =1+1. As ./=1+1 it is text, and still that file's path."""
    return f"./{name}" if name[:1].isspace() or name.startswith(("=", "+", "-", "@")) else name


def _pattern_and_station(text: str) -> tuple[str, str]:
    from schemas.importers.granite_canyon.stations import STATION_NAMES

    pattern, _, station = text.rpartition("=")
    if station.lower() not in STATION_NAMES:
        message = f"{station!r} is not one of {', '.join(STATION_NAMES)}."
        raise click.BadParameter(message, param_hint="--station")
    return pattern, station.lower()


def _echo_written(folder: Path, tables: Mapping[str, Sized]) -> None:
    for name, table in tables.items():
        click.echo(f"Wrote {folder / name}.csv: {len(table):,} rows.", err=True)
