"""A result as a page for people to read."""

from dataclasses import dataclass
from html import escape
from os import PathLike
from pathlib import Path
from typing import Any

from engine.core.problems import InvalidInput, Notice
from service.exports.files import write_file
from shorecount._calls import as_the_service
from shorecount._estimates import Result, estimate
from shorecount._survey import Source, Survey


@dataclass(frozen=True, repr=False)
class Report:
    """`html` is one page that needs no other file. `figures` has each as SVG, by file name."""

    html: str
    figures: dict[str, bytes]
    warnings: tuple[Notice, ...]

    def save(self, path: str | PathLike[str], *, force: bool = False) -> None:
        """Write the page. A file that exists is replaced only with `force`."""
        write_file(Path(path).expanduser(), self.html, force)

    def __repr__(self) -> str:
        return f"A report with {len(self.figures)} figures. `.save(path)` writes it."

    def _repr_html_(self) -> str:
        # In a frame, the page's style cannot reach the notebook's.
        style = "width: 100%; height: 40em; border: 0"
        return f'<iframe title="Report" style="{style}" srcdoc="{escape(self.html)}"></iframe>'


def report(
    result: Result | Survey | Source,
    path: str | PathLike[str] | None = None,
    *,
    force: bool = False,
    **options: Any,
) -> Report:
    """The report of a result, which is also written to `path` if one is given.

    A survey is first estimated, with any `estimator` and options that are given.
    """
    from service.report.page import make_report

    with as_the_service():
        if not isinstance(result, Result):
            result = estimate(result, **options)
        elif options:
            raise InvalidInput("A result is already estimated. Give the options to `estimate`.")
        page = Report(**vars(make_report(result.estimates, result.source)))
    if path is not None:
        page.save(path, force=force)
    return page
