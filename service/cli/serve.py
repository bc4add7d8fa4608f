"""`shorecount serve`."""

import click


@click.command("serve")
@click.option("--host", help="The address to listen on.  [default: 127.0.0.1]")
@click.option("--port", type=click.IntRange(0, 65535), help="The port.  [default: 8000]")
@click.option(
    "--workers", type=click.IntRange(1), help="Requests computed at one time.  [default: 2]"
)
@click.option(
    "--dataset",
    "datasets",
    multiple=True,
    metavar="NAME=FOLDER",
    help="A survey that requests may name. Repeat it for more.",
)
def command(
    host: str | None, port: int | None, workers: int | None, datasets: tuple[str, ...]
) -> None:
    """Run the HTTP service on gunicorn.

    Other settings come from SHORECOUNT_* variables, which these options override.
    """
    from service.http.server import serve
    from service.runtime.settings import Settings

    serve(Settings.from_environment(datasets, host=host, port=port, workers=workers))
