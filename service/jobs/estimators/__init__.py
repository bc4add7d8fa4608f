"""The estimators of abundance, as the routes, the commands and the Python API use them.

Each module here has an `estimator`, and is found by its name, so adding one edits no list. This
module imports nothing slow, so that the command line can list the names at once.
"""

import pkgutil
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from importlib import import_module
from typing import TYPE_CHECKING, Any

from engine.core.problems import Fault, InvalidInput

if TYPE_CHECKING:
    from engine.core.estimates import Estimates
    from engine.simulation.declared import Study
    from schemas.base.common import Schema
    from service.jobs.datasets import Demo

DEFAULT = "double-count"
NAMES = tuple(
    sorted(
        (module.name.replace("_", "-") for module in pkgutil.iter_modules(__path__)),
        key=lambda name: (name != DEFAULT, name),
    )
)

Progress = Callable[[float], None]
"""Is told, now and then, the share of a slow fit that is done."""


def _plain_values(season: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in season.items() if not isinstance(value, dict | list)}


@dataclass(frozen=True, kw_only=True)
class Presentation:
    """What the exports must know of a kind of result, beyond its being an `Estimates`."""

    answer: "type[Schema]"
    """Dumps the result, with `seasons`, `covariance`, `warnings`, `options` and `provenance`."""

    heading: Callable[[Any], str]
    """A line above a result's table in a terminal, which says how it was made."""

    columns: Mapping[str, str]
    """The attributes of a season that the table shows before the abundance, with their headings."""

    footnotes: Callable[[Any], Sequence[str]] = lambda _: ()
    """The lines below that table."""

    flatten: Callable[[Mapping[str, Any]], dict[str, Any]] = _plain_values
    """A season, as `answer` dumps it, as a row of a CSV file."""


@dataclass(frozen=True)
class Route:
    """A route of an estimator. Its example is the estimator's demo with the options `example`."""

    path: str
    summary: str
    description: str
    example: Mapping[str, Any] = field(default_factory=dict)
    ignores_strays: bool = False
    """See `service.http.api.ignores_strays`."""


def _usual_demo() -> "Demo":
    from service.jobs.datasets import DOUBLE_COUNT_DEMO

    return DOUBLE_COUNT_DEMO


@dataclass(frozen=True, kw_only=True)
class Estimator(Presentation):
    """An estimator of abundance from a survey, and all that the service offers of it."""

    request: "type[Schema]"
    """A `SurveyRequest` with `options`."""

    run: "Callable[[Mapping[str, Any], Progress | None], Estimates]"
    """From a loaded request to a result that has its input's warnings and provenance."""

    title: str = ""
    """Its name on the front page."""

    description: str = ""
    """What it is for, on the front page and over its routes in the OpenAPI document."""

    methods: Mapping[str, str] = field(default_factory=dict)
    """What the front page says of each choice of its `method` option. The first is the default."""

    estimate_route: Route | None = None
    covariance_route: Route | None = None

    tag: str | None = None
    """The heading of its routes in the OpenAPI document, if that is not its name."""

    demo: "Demo" = field(default_factory=_usual_demo)
    """A simulated survey of its protocol, which is served, and is used where none is given."""

    study: "Callable[[], Study] | None" = None
    """Gives what `shorecount study` runs. It is a function, since simulators are slow to load."""

    asked: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """By method, the numeric options that the front page has a box for, each with its advice."""

    def estimate(self, request: Mapping[str, Any], progress: Progress | None = None) -> "Estimates":
        """`run`, with the survey's own title, labels and night factor."""
        from service.jobs import datasets
        from service.jobs.subject import survey_settings

        with survey_settings(request, datasets.resolve(request)) as (settled, subject):
            result: Any = self.run(settled, progress)
        return replace(result, provenance=replace(result.provenance, title=subject.heading))


def estimators() -> dict[str, Estimator]:
    """Every estimator by its name, with the default first."""
    return {name: estimator_named(name) for name in NAMES}


def estimator_named(name: str) -> Estimator:
    if name not in NAMES:
        message = f"estimator: Must be one of: {', '.join(NAMES)}."
        raise InvalidInput([Fault(message, column="estimator", value=str(name)[:80])])
    return import_module(f"{__name__}.{name.replace('-', '_')}").estimator
