"""What a reader must know of the double count's methods, which its intervals do not tell."""

from engine.abundance.double_count.options import Options
from engine.abundance.double_count.series import Series
from service.report.contents import Caveat, draft_caveats

_NOT_REVIEWED = Caveat(
    "not-reviewed",
    "Not an official estimate",
    "The pooled method has not been reviewed by NOAA or the IWC.",
)


def of(series: Series) -> list[Caveat]:
    if not series.estimated:
        return []
    options, fit = series.options, series.analysis.calibration_fit
    found = [_NOT_REVIEWED] * (options.method == "pooled" or options.curves == "pooled")
    if options.pod_sizes == "calibrated":
        found += draft_caveats(series, fit.pods if fit else None)
    return found + _known_faults(options)


def _known_faults(options: Options) -> list[Caveat]:
    faults = {
        "The printed size model runs low, because it does not allow for large pods being likelier"
        " to be seen.": options.size_model == "printed",
        "The printed covariance leaves out the error that the seasons share through the night"
        " factor.": options.covariance == "printed",
        "Matching by the score makes false matches, and allows for no offset between the"
        " stations.": options.matching.method == "score",
        "The variance of the migration curve is too small where whales come in daily"
        " pulses.": options.curve_variance == "periods" and options.curves != "pooled",
    }
    if not (held := [fault for fault, holds in faults.items() if holds]):
        return []
    method = options.method if options.is_revised else "revised"
    remedy = f"The defaults of the {method} method mend {'these' if len(held) > 1 else 'this'}."
    return [Caveat("known-faults", "Known faults", " ".join([*held, remedy]))]
