"""Every command's help, from click."""

from collections.abc import Iterator
from inspect import cleandoc
from textwrap import dedent

import click

from manual.reference.markdown import table
from service.cli import main


def commands() -> Iterator[str]:
    yield "# Commands and flags"
    yield "This is what `--help` prints. [The command line](../commands.md) has examples."
    yield from _commands_of(main, click.Context(main, info_name=main.name))


def _commands_of(group: click.Group, parent: click.Context) -> Iterator[str]:
    for name in group.list_commands(parent):
        command = group.get_command(parent, name)
        context = click.Context(command, parent, name)
        if isinstance(command, click.Group):
            yield from _commands_of(command, context)
        elif not command.hidden:
            yield from _section(command, context)


def _section(command: click.Command, context: click.Context) -> Iterator[str]:
    yield f"## {context.command_path}"
    yield f"`{' '.join([context.command_path, *command.collect_usage_pieces(context)])}`"
    for paragraph in cleandoc(command.help or "").split("\n\n"):
        # Click leaves the lines of a paragraph as they are if it opens with a backspace.
        mark, _, lines = paragraph.partition("\n")
        yield f"```text\n{dedent(lines)}\n```" if mark.strip() == "\b" else paragraph
    records = [
        each.get_help_record(context) for each in command.params if isinstance(each, click.Option)
    ]
    rows = [(f"`{flag}`", meaning) for flag, meaning in filter(None, records)]
    yield table(["Flag", "Meaning"], rows)
