"""The command line. Each module here that has a `command` is a subcommand.

Those modules import only click and the standard library at the top, which keeps `--help` quick.
Results go to stdout, and all else to stderr.
"""

import errno
import os
from collections.abc import Iterable
from typing import Any

import click

from engine import __version__
from engine.core.problems import Notice, Refusal
from service.runtime.blas import ONE_THREAD
from service.runtime.discovery import discover


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(self._found())

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return self._found().get(cmd_name)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (click.ClickException, click.Abort, click.exceptions.Exit):
            raise
        except Exception as error:
            if (message := _explain(error)) is None:
                raise
            raise click.ClickException(message) from error

    def _found(self) -> dict[str, click.Command]:
        return {**self.commands, **{each.name: each for each in discover(__name__, "command")}}


@click.group("shorecount", cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, message="%(prog)s %(version)s")
@click.pass_context
def main(context: click.Context) -> None:
    """Gray whale abundance and its full covariance matrix from shore counts."""
    os.environ.update(ONE_THREAD)  # before anything imports numpy
    from schemas.base import limits
    from service.runtime.settings import limits_from_environment

    context.with_resource(limits.applied(limits_from_environment()))


def echo_warnings(notices: Iterable[Notice]) -> None:
    """Print a result's warnings on stderr."""
    for notice in notices:
        click.echo(f"Warning: {_printable(notice.message)}", err=True)


def _explain(error: Exception) -> str | None:
    """The message for an error that the user can mend. Any other is a bug, and keeps its trace."""
    from marshmallow import ValidationError

    from schemas.base.faults import as_refusal, describe

    if isinstance(error, Refusal | ValidationError):
        refusal = as_refusal(error)
        lines = [_printable(describe(fault)) for fault in refusal.faults]
        if refusal.count > len(lines):
            lines.append(f"... and {refusal.count - len(lines):,} more.")
        heading = [f"{refusal.count:,} faults."] if len(lines) > 1 else []
        return "\n  ".join(heading + lines)
    if isinstance(error, OSError) and error.errno != errno.EPIPE:
        return f"{error.filename}: {error.strerror}" if error.filename else str(error)
    return None


def _printable(text: str) -> str:
    # Messages quote users' files, whose control characters a terminal would obey.
    return "".join(sign if sign.isprintable() else repr(sign)[1:-1] for sign in text)
