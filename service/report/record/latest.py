"""The figures with which a record's report opens."""

from dataclasses import dataclass

from engine.assessment.change import Change, latest_change
from engine.assessment.pbr import Removal, potential_biological_removal
from engine.assessment.record import Record, RecordSeason
from engine.core.estimates import Season, Timing, timing_of
from service.report.dates import day_of_season
from service.report.record.choices import ReportChoices


@dataclass(frozen=True)
class Latest:
    """The last season. `others` are its estimates by other series, if it was counted twice.

    Without its two constants, `removal` has N_min alone.
    """

    season: RecordSeason
    others: list[RecordSeason]
    change: Change | None
    removal: Removal

    @property
    def before(self) -> Season | None:
        return self.change.earlier if self.change else None

    @property
    def timing(self) -> Timing:
        return timing_of(self.season)

    @property
    def days_later(self) -> int | None:
        """By how many days of the calendar its median follows that of the season before."""
        now, then = self.timing.median_date, timing_of(self.before).median_date
        if not (now and then and self.before):
            return None
        return day_of_season(now, self.season.season) - day_of_season(then, self.before.season)


def latest_of(record: Record, choices: ReportChoices) -> Latest:
    *earlier, season = record.seasons
    constants = choices.r_max or 0.0, choices.recovery_factor or 0.0
    return Latest(
        season,
        others=[each for each in earlier if each.season == season.season],
        change=latest_change(record),
        removal=potential_biological_removal(season.abundance, season.cv, *constants),
    )
