"""Gray whale abundance, and its full covariance matrix, from shore counts.

survey = shorecount.read_survey("enp")
result = shorecount.estimate(survey, method="revised")
result.table, result.covariance, result.warnings

The names in `__all__`, and the public attributes of what they return, are kept in later releases.
"""

from engine import __version__
from engine.core.problems import Fault, InvalidInput, NotEstimable, Notice, Refusal
from schemas.base.limits import LimitExceeded
from schemas.readers import UnreadableFile
from shorecount._assessment import Removal, Trend, pbr, trend
from shorecount._calls import ShorecountWarning
from shorecount._estimates import Result, estimate, record
from shorecount._logs import ImportedSurvey, import_logs
from shorecount._report import Report, report
from shorecount._survey import Survey, read_survey, simulate

__all__ = [
    "Fault",
    "ImportedSurvey",
    "InvalidInput",
    "LimitExceeded",
    "NotEstimable",
    "Notice",
    "Refusal",
    "Removal",
    "Report",
    "Result",
    "ShorecountWarning",
    "Survey",
    "Trend",
    "UnreadableFile",
    "__version__",
    "estimate",
    "import_logs",
    "pbr",
    "read_survey",
    "record",
    "report",
    "simulate",
    "trend",
]
