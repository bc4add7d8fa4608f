"""The figure of a record."""

from engine.assessment.record import Record
from engine.core.seasons import calendar_years
from service.report.drawing import ImageFormat, Plate, house_style, mark_simulated, save
from service.report.series_figures import Marks, abundance_series


def record_plate(record: Record) -> Plate:
    """Every estimate with its interval, and a mark of its own for each series."""
    marks = [
        # matplotlib would leave a label like _x out of the legend.
        Marks(
            member.name.lstrip("_") or "-",
            [each for each in record.seasons if each.series == member.name],
        )
        for member in record.members
    ]
    return abundance_series(record, None, marks)


def record_figure(record: Record, image_format: ImageFormat = "svg") -> bytes:
    """That figure as a file."""
    with house_style(), calendar_years(record.has_calendar_years):
        (sheet,) = record_plate(record).sheets
        if record.is_simulated:
            mark_simulated(sheet)
        return save(sheet, image_format)
