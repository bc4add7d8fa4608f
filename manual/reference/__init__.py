"""The pages of docs/reference, made from the declarations."""

from collections.abc import Iterable
from pathlib import Path

from manual.figures import ROOT
from manual.reference.columns import columns
from manual.reference.commands import commands
from manual.reference.options import options
from manual.reference.tables import limits, settings, warnings

FOLDER = ROOT / "docs" / "reference"

_NOTICE = "<!-- `make manual` writes this page. To change it, change the declaration. -->"


def reference_pages() -> dict[Path, str]:
    """Each page as it should stand. Its maker yields it a paragraph or a table at a time."""
    makers = (options, columns, warnings, settings, limits, commands)
    return {FOLDER / f"{make.__name__}.md": _page(make()) for make in makers}


def write_reference() -> None:
    """Rewrite docs/reference."""
    FOLDER.mkdir(exist_ok=True)
    for path, text in reference_pages().items():
        path.write_text(text, encoding="utf-8")


def _page(blocks: Iterable[str]) -> str:
    return "\n\n".join([_NOTICE, *blocks]) + "\n"
