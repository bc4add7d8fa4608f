"""The command line. Each module here that has a `command` is a subcommand.

Those modules import only click and the standard library at the top, which keeps `--help` quick.
Results go to stdout, and all else to stderr.
"""

import atexit
import errno
import gc
import os
from collections.abc import Iterable
from typing import Any

import click

from engine import __version__
from engine.core.problems import Notice, Refusal
from service.runtime.blas import ONE_THREAD
from service.runtime.collector import seldom_collecting
from service.runtime.discovery import discover

_LONG_RUNNING = ("serve", "study")
_VERBOSE = "shorecount.verbose"
_SEE_ALL = "--verbose prints each."


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(self._found())

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        command = self._found().get(cmd_name)
        return command and _with_verbose(command)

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
    if context.invoked_subcommand not in _LONG_RUNNING:
        context.with_resource(seldom_collecting())
        atexit.register(gc.freeze)  # or the last collection would search every library
    from schemas.base import limits
    from service.runtime.settings import limits_from_environment

    context.with_resource(limits.applied(limits_from_environment()))


def echo_warnings(notices: Iterable[Notice]) -> None:
    """Print a result's warnings on stderr: a line for each code, or with --verbose every one."""
    from service.exports.messages import warning_lines

    for line in warning_lines(notices, _SEE_ALL, is_verbose()):
        click.echo(line, err=True)


def is_verbose() -> bool:
    context = click.get_current_context(silent=True)
    return bool(context and context.meta.get(_VERBOSE))


def _with_verbose(command: click.Command) -> click.Command:
    """Every command may warn or refuse, so every one has the flag."""

    def note(context: click.Context, _: click.Parameter, value: bool) -> None:
        context.meta[_VERBOSE] = value or context.meta.get(_VERBOSE)

    if not any(parameter.name == "verbose" for parameter in command.params):
        about = "Print every warning and fault, and not one line for each kind."
        command.params.append(
            click.Option(["--verbose"], is_flag=True, expose_value=False, callback=note, help=about)
        )
    for inner in getattr(command, "commands", {}).values():
        _with_verbose(inner)
    return command


def _explain(error: Exception) -> str | None:
    """The message for an error that the user can mend. Any other is a bug, and keeps its trace."""
    from marshmallow import ValidationError

    from schemas.base.faults import as_refusal
    from service.exports.messages import fault_lines

    if isinstance(error, Refusal | ValidationError):
        refusal = as_refusal(error)
        echo_warnings(refusal.warnings)
        return "\n  ".join(fault_lines(refusal, _SEE_ALL, is_verbose()))
    if isinstance(error, OSError) and error.errno != errno.EPIPE:
        return f"{error.filename}: {error.strerror}" if error.filename else str(error)
    return None
