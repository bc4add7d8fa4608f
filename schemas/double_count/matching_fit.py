"""What matching by probability learnt in a season, as JSON."""

from engine.abundance.double_count.pairing.probability.matcher import MatchingFit
from schemas.base.common import Number, WholeNumber
from schemas.base.records import Record, amount, needed, season_field


class MatchingFitSchema(Record):
    """The stations' errors and offsets. An offset is the secondary's less the primary's."""

    makes = MatchingFit

    season = season_field()
    distance_km = amount(**needed("The median distance, at which the figures below are given."))
    time_offset_minutes = Number(**needed("The steady difference in crossing time."))
    time_offset_minutes_per_km = Number(
        **needed("How that grows with distance, as it does when a compass is out.")
    )
    distance_offset = Number(**needed("The steady difference in distance, as a share of it."))
    time_error_minutes = amount(**needed("The scale of the t distribution of differences in time."))
    distance_error = amount(**needed("That of the differences in log distance."))
    degrees_of_freedom = amount(**needed("That distribution's. Fewer mean more large errors."))
    both = amount(**needed("The pods that both stations are expected to have seen."))
    split = amount(**needed("Those of them that one station recorded as two."))
    score_matches = WholeNumber(**needed("The pods that the score finds both to have seen."))
    false_score_matches = Number(**needed("How many of those are expected to be different pods."))
    iterations = WholeNumber(**needed("The steps that the fit took to converge."))
