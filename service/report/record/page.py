"""The record's report: the page that is sent round after a season."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from engine.assessment.record import Record
from service.report.page import Report, make_report
from service.report.record.choices import ReportChoices, checked_choices
from service.report.record.contents import contents


def make_record_report(record: Record, choices: Mapping[str, Any] | ReportChoices) -> Report:
    """The page with its figures. `choices` has `r_max`, `recovery_factor` and `spans`, or none."""
    return make_report(record, "", made_by=partial(contents, choices=checked_choices(choices)))


def record_report(record: Record, choices: Mapping[str, Any] | ReportChoices) -> str:
    """That page alone."""
    return make_record_report(record, choices).html
