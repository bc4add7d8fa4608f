"""The pages that are plain lists: warnings, settings and limits."""

from collections.abc import Iterator
from itertools import groupby

from engine.core.declared import declarations
from engine.core.warning_codes import KINDS, SEVERITY_MEANINGS
from manual.reference.markdown import literal, table
from schemas.base.limits import Limits
from service.runtime.settings import PREFIX, VARIABLES, Settings


def warnings() -> Iterator[str]:
    yield "# Warning codes"
    yield (
        "Each code is given with its usual severity. [Warnings](../warnings.md) says when that"
        " differs, and what is checked."
    )
    yield table(["Severity", "Meaning"], SEVERITY_MEANINGS.items())
    for topic, kinds in groupby(KINDS.items(), lambda each: each[1].topic):
        yield f"## {topic}"
        rows = [(f"`{code}`", kind.severity, kind.meaning) for code, kind in kinds]
        yield table(["Code", "Severity", "Meaning, and what to do"], rows)


def settings() -> Iterator[str]:
    yield "# Settings"
    yield "These environment variables say how [the service](../deployment.md) runs."
    rows = [
        (f"`{PREFIX}{name.upper()}`", literal(getattr(Settings, name, None)), variable.meaning)
        for name, variable in VARIABLES.items()
    ]
    yield table(["Variable", "Default", "Meaning"], rows)


def limits() -> Iterator[str]:
    yield "# Limits"
    yield (
        "An input that is past a limit is refused, with a message that names the limit. To raise"
        f" one, set its environment variable, with no commas: `{PREFIX}MAX_ROWS=2000000`."
        f" {Limits.__doc__}"
    )
    rows = [
        (f"`{PREFIX}MAX_{name.upper()}`", f"{limit.default:,}", limit.meaning)
        for name, limit in declarations(Limits)
    ]
    yield table(["Variable", "Default", "What it limits"], rows)
