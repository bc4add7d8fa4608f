"""What a survey is of. Another species or hemisphere has its own title, labels and night factor."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any, Self

import pandas as pd

from engine.core.problems import Notice, Refusal
from engine.core.seasons import calendar_years, is_within_calendar_years
from engine.survey.severity import graded
from schemas.tables import CheckedTables

_GRAY_WHALE = re.compile(r"gr[ae]y|eschrichtius|robustus", re.IGNORECASE)


@dataclass(frozen=True)
class Subject:
    """The `about` table's one row, and whether the migration lies within a calendar year."""

    calendar_years: bool
    title: str | None = None
    species: str | None = None
    night_factor: float | None = None
    night_se: float | None = None

    @classmethod
    def of(cls, frames: Mapping[str, pd.DataFrame]) -> Self:
        about = frames["about"].iloc[0].dropna().to_dict() if "about" in frames else {}
        return cls("effort" in frames and is_within_calendar_years(frames["effort"]), **about)

    @property
    def is_gray_whale_winter(self) -> bool:
        """Whether it may be the migration on which the default night factors were measured."""
        return not self.calendar_years and bool(_GRAY_WHALE.search(self.species or "gray"))

    @property
    def heading(self) -> str | None:
        if self.title or self.is_gray_whale_winter:
            return self.title
        species = self.species or "whale"
        return f"{species[0].upper()}{species[1:]} abundance"

    def with_night(self, options: Any, is_given: bool) -> tuple[Any, tuple[Notice, ...]]:
        """The options with the survey's own night factor, unless the request gave one."""
        night = getattr(options, "night", None)
        if night is None or is_given:
            return options, ()
        if self.night_factor is not None:
            own = replace(night, factor=float(self.night_factor), se=float(self.night_se or 0))
            message = (
                f"The night factor is the about table's: {own.factor:g}, with a standard error"
                f" of {own.se:g}."
            )
            if self.night_se is None:
                message += " No night_se is given, so the factor is taken to be exact."
            return replace(options, night=own), (Notice("night_factor_of_survey", message),)
        if self.is_gray_whale_winter:
            return options, ()
        what = f"of {self.species}" if self.species else "of another time of year"
        message = (
            f"The night factor, {night.factor:g}, was measured on gray whales going south in"
            f" winter, and this survey is {what}. It raises every abundance by"
            f" {night.factor - 1:.0%}. Give night_factor and night_se in the about table, or the"
            " options night.factor and night.se; 1 and 0 make no correction."
        )
        return options, (Notice("gray_whale_night_factor", message),)

    def lent_factor(self, options: Any) -> tuple[Notice, ...]:
        """A request that gives only the standard error has the gray whale's factor with it."""
        if self.night_factor is None:
            return self.with_night(options, False)[1]
        message = (
            f"The options give night.se alone, so the night factor is the gray whale's,"
            f" {options.night.factor:g}, and not the about table's, {self.night_factor:g}. Give"
            " night.factor too."
        )
        return (Notice("gray_whale_night_factor", message),)


def relabelled(tables: CheckedTables) -> CheckedTables:
    """Release 1.1 mended the seasons' labels in warnings here. The checks now write them right."""
    return tables


@contextmanager
def survey_settings(
    request: Mapping[str, Any], tables: CheckedTables
) -> Iterator[tuple[dict[str, Any], Subject]]:
    """The request with its tables and night factor settled, and its labels in force.

    A refusal within the block gains the warnings of the input.
    """
    subject = Subject.of(tables.frames)
    options = request["options"]
    # Options that were built in code, and not loaded, are given if they are not the defaults.
    is_given = request.get("gives_night") or (
        hasattr(options, "night") and options.night != type(options)().night
    )
    options, notices = subject.with_night(options, bool(is_given))
    if is_given == {"se"}:
        notices = subject.lent_factor(options)
    tables = replace(tables, warnings=(*graded(tables.warnings, options), *notices))
    try:
        with calendar_years(subject.calendar_years):
            yield {**request, "dataset": None, "tables": tables, "options": options}, subject
    except Refusal as refusal:
        refusal.warnings = tuple(dict.fromkeys((*tables.warnings, *refusal.warnings)))
        raise


on_its_own_terms = survey_settings  # its name in release 1.1
