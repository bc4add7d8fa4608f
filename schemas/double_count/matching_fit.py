"""What matching by probability learnt in a season, as JSON."""

from engine.abundance.double_count.pairing.probability.matcher import MatchingFit
from schemas.base.records import Record


class MatchingFitSchema(Record, of=MatchingFit):
    """The stations' errors and offsets. An offset is the secondary's less the primary's."""
