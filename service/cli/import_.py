"""`shorecount import`."""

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
    for name, table in imported.tables.items():
        click.echo(f"Wrote {folder / name}.csv: {len(table):,} rows.", err=True)
