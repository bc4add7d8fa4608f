"""What an estimator adds to the report.

Each has a folder here, whose module `contents` has a function `contents(series)`, and whose
`report.html` extends the common page. Those are found by the estimator's name.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from engine.assessment.trend import Trend
from engine.core.problems import Notice
from service.report.drawing import Plate


@dataclass(frozen=True)
class Contents:
    """The common page shows the plates `series` and `correlation`, and the table `abundance`.

    `options` has each option's dotted name, its value, and whether that is not the default.
    `warnings` are the report's own, and `of_input` those of the series that are about its input.
    `context` is for the estimator's own template.
    """

    trend: Trend | None
    plates: Iterable[Plate | None]
    tables: Mapping[str, Any]
    options: Sequence[tuple[str, str, bool]]
    warnings: tuple[Notice, ...] = ()
    of_input: Sequence[Notice] = ()
    context: Mapping[str, Any] = field(default_factory=dict)
