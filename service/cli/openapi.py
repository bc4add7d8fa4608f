"""`shorecount openapi`."""

from pathlib import Path

import click


@click.command("openapi")
@click.option(
    "--output", type=click.Path(path_type=Path), metavar="FILE", help="Write here, not to stdout."
)
@click.option("--force", is_flag=True, help="Overwrite the file if it exists.")
def command(output: Path | None, force: bool) -> None:
    """Write the service's OpenAPI document, as YAML."""
    import yaml

    from service.exports.files import write_file
    from service.http.app import create_app
    from service.runtime.settings import Settings

    document = create_app(Settings()).test_client().get("/openapi.json").json
    text = yaml.safe_dump(document, sort_keys=False, allow_unicode=True, width=100).encode()
    if output is None:
        click.echo(text, nl=False)
    else:
        write_file(output, text, force)
