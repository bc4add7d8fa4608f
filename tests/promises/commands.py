"""The commands of whichever release is on the path, and running one."""

import click
from click.testing import CliRunner


def run(*arguments):
    """What a command that must succeed prints."""
    from service.cli import main

    result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == 0, result.stderr
    return result.stdout


def commands():
    """Each command's arguments, by position, and its flags, by every spelling."""
    from service.cli import main

    return dict(_walk("shorecount", main))


def _walk(name, command):
    arguments = [each for each in command.params if isinstance(each, click.Argument)]
    flags = [each for each in command.params if isinstance(each, click.Option)]
    yield (
        name,
        {f"argument {place}": _describe(each) for place, each in enumerate(arguments, 1)}
        | {word: _describe(each) for each in flags for word in each.opts + each.secondary_opts},
    )
    if isinstance(command, click.Group):
        context = click.Context(command)
        for each in command.list_commands(context):
            yield from _walk(f"{name} {each}", command.get_command(context, each))


def _describe(parameter):
    is_plain = isinstance(parameter.default, int | float | str)
    return {
        "required": parameter.required,
        "takes_value": not getattr(parameter, "is_flag", False),
        "choices": list(getattr(parameter.type, "choices", ())),
        "default": parameter.default if is_plain else None,
    }
