"""A result as a page for people to read."""

from dataclasses import dataclass
from html import escape
from os import PathLike
from pathlib import Path
from typing import Any

from engine.assessment.record import Record
from engine.core.problems import InvalidInput, Notice
from service.exports.files import check_free, write_file
from shorecount._calls import as_json_values, as_the_service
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
    """Make the report of a result or of a record: one page, which needs no other file.

    Parameters
    ----------
    result : Result, Survey or path
        A survey is first estimated.
    path : path, optional
        A file to which the page is also written.
    force : bool
        Whether to replace a file that exists.
    **options
        For a survey, the `estimator` and its options. For a record, `r_max` and `recovery_factor`,
        which add the potential biological removal, and `spans` of years to shade, as in
        [{"name": "Die-off", "first_year": 2019, "last_year": 2023}].

    Returns
    -------
    Report
        With its `html` and `figures`. A notebook shows it in place.

    Examples
    --------
    >>> import shorecount
    >>> made_up = {"seasons": [2021, 2022], "estimates": [3000, 3300], "night_cv": 0}
    >>> record = shorecount.record({"made-up": made_up | {"matrix": [[9e4, 0], [0, 9e4]]}})
    >>> spans = [{"name": "Warm years", "first_year": 2022, "last_year": 2023}]
    >>> page = shorecount.report(record, r_max=0.062, recovery_factor=1, spans=spans)
    >>> "Warm years" in page.html
    True
    """
    from service.report.page import make_report
    from service.report.record.page import make_record_report

    check_free([] if path is None else [Path(path).expanduser()], force)
    with as_the_service():
        if not isinstance(result, Result):
            result, options = estimate(result, **options), {}
        if isinstance(result.estimates, Record):
            made = make_record_report(result.estimates, as_json_values(options))
        elif options:
            raise InvalidInput(
                f"A result's report takes no {next(iter(options))}. Give an estimator's options to"
                " `estimate`. For r_max, recovery_factor and spans, report a `record`."
            )
        else:
            made = make_report(result.estimates, result.source)
        page = Report(**vars(made))
    if path is not None:
        page.save(path, force=force)
    return page
