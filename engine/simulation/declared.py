"""What an estimator declares so that it can be studied on simulated surveys."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from engine.simulation.study import Outcome
from engine.simulation.study_summary import StudySummary


@dataclass(frozen=True)
class Kind:
    """How a study's replicates are run and summarised.

    A replicate has an `outcome` for each of `methods`, unless its design names methods of its own.
    `conditions` ends the table's heading. `design` is a dataclass whose first field is
    `simulation`. Each other field may be set by the command's flag of that name.
    """

    methods: Sequence[str]
    outcome: type[Outcome]
    run: Callable[[Any, int], dict[Any, Any]]
    summarise: Callable[[Any, Any], StudySummary]
    conditions: Callable[[Any], str]
    design: Any = None


@dataclass(frozen=True)
class Study:
    """The simulated surveys that suit an estimator.

    `settings` is a dataclass with at least `seed`, `seasons`, `paired_seasons`, `first_season`,
    `growth_rate` and `abundances`. `simulate` takes those and a replicate's number, and gives
    `tables`, `truth` and `settings`. With no `kind`, each survey is estimated as a request with
    no options would be. `of_records` is the study of whole records, if there is one.
    """

    protocol: str
    settings: type
    simulate: Callable[[Any, int], Any]
    kind: Kind | None = None
    of_records: "Study | None" = None
