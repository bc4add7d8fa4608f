"""What a reader must know of the double count's methods, which its intervals do not tell."""

from engine.abundance.double_count.options import Options
from engine.abundance.double_count.series import Series
from engine.survey.drones import drone_rows
from service.report.contents import NOT_REVIEWED, Caveat, draft_caveat


def of(series: Series) -> list[Caveat]:
    if not series.estimated:
        return []
    options, analysis = series.options, series.analysis
    found = [NOT_REVIEWED] * options.asks_for_pooling
    # Where a fit was supplied the calibration step never ran, and any table beside it is unused.
    if options.pod_sizes == "calibrated" and "calibration" in analysis.warnings:
        table = analysis.tables["calibration"]
        if pods := table["pod"][drone_rows(table)].nunique():
            found.append(draft_caveat(pods))
    return found + _known_faults(options, series.shared_curve is not None)


def _known_faults(options: Options, is_pooled: bool) -> list[Caveat]:
    faults = {
        "The printed size model runs low, because it does not allow for large pods being likelier"
        " to be seen.": options.size_model == "printed",
        "The printed covariance leaves out the error that the seasons share through the night"
        " factor.": options.covariance == "printed",
        "Matching by the score makes false matches, and allows for no offset between the"
        " stations.": options.matching.method == "score",
        "The variance of the migration curve is too small where whales come in daily"
        " pulses.": options.curve_variance == "periods" and not is_pooled,
    }
    if not (held := [fault for fault, holds in faults.items() if holds]):
        return []
    method = options.method if options.is_revised else "revised"
    remedy = f"The defaults of the {method} method mend {'these' if len(held) > 1 else 'this'}."
    return [Caveat("known-faults", "Known faults", " ".join([*held, remedy]))]
