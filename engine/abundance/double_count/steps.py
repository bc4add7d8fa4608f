"""The steps as one chain. An analysis holds what is known so far, and each step adds to it.

A step uses whatever the analysis already holds, and first runs the earlier steps that would make
the rest. So any product can be replaced by the caller's own, and the series is the last step.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from engine.abundance.double_count.calibration.fit import calibrate
from engine.abundance.double_count.calibration.model import (
    CalibrationFit,
    CalibrationMatrix,
    calibration_matrix,
    exact_sizes,
)
from engine.abundance.double_count.covariance.daytime import (
    Corrections,
    Daytime,
    daytime_covariance,
)
from engine.abundance.double_count.covariance.night import Abundance, Covariance, apply_night
from engine.abundance.double_count.detection.fit import fit_detection
from engine.abundance.double_count.detection.model import DetectionFit
from engine.abundance.double_count.detection.passage import check_fits, count_passage
from engine.abundance.double_count.migration.curve import fit_migration
from engine.abundance.double_count.migration.pooled.curves import SharedCurve
from engine.abundance.double_count.migration.ratio import (
    Ratio,
    Total,
    apply_ratio,
    scatter_in_force,
    unused_scatter_notices,
)
from engine.abundance.double_count.migration.results import MigrationCurve
from engine.abundance.double_count.options import Options
from engine.abundance.double_count.pairing.linking import link
from engine.abundance.double_count.pairing.matching import (
    MatchCounts,
    count_matches,
    match,
    score_notices,
    unmatched_season_notices,
)
from engine.abundance.double_count.pairing.probability.matcher import (
    MatchingFit,
    match_by_probability,
)
from engine.abundance.double_count.screening import screen
from engine.core.problems import Fault, InvalidInput, Notice
from engine.survey.sightings_from_fixes import Site, place_fixes
from engine.survey.tables import Survey, paired_sightings

_ALREADY_LINKED = Notice(
    "linked_before_matching",
    "Some sightings were already linked, though matching by probability finds split pods itself. "
    "Linking by the score first raises abundance by a few percent. Run the linking step again.",
)
_CERTAIN_MATCHES = Notice(
    "matches_taken_as_certain",
    "matching.method is probability, but the matches table has no probabilities, so it is used as "
    "it stands and adds nothing to the covariance. To match by probability, run the linking and "
    "matching steps again.",
)
_SIZES_AS_RECORDED = Notice(
    "sizes_as_recorded",
    "Recorded pod sizes are taken as true, and no calibration is used. If observers record pods "
    "too small, abundance is too low by about as much, and the intervals do not allow for it.",
)

_WITHOUT = {
    "calibration": " NOAA's field logs get theirs when they are imported with the drones' data."
    " Without one, set the option pod_sizes to as_recorded, or for counts in 90-minute shifts"
    " choose the estimator n-mixture."
}


@dataclass(frozen=True)
class Analysis:
    """A survey part of the way to its series. `warnings` are kept by the step that gave them."""

    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    options: Options = field(default_factory=Options)
    calibration_fit: CalibrationFit | None = None
    match_counts: tuple[MatchCounts, ...] | None = None
    detection_fits: tuple[DetectionFit, ...] | None = None
    curves: tuple[MigrationCurve, ...] | None = None
    ratio: Ratio | None = None
    totals: tuple[Total, ...] | None = None
    daytime: Daytime | None = None
    abundances: tuple[Abundance, ...] | None = None
    covariance: Covariance | None = None
    warnings: Mapping[str, tuple[Notice, ...]] = field(default_factory=dict)
    site: Site | None = None
    matching_fits: tuple[MatchingFit, ...] | None = None
    shared_curve: SharedCurve | None = None


class _Run:
    """An analysis while one call adds to it: its tables and its other products, by name."""

    def __init__(self, analysis: Analysis) -> None:
        self.options, self.site = analysis.options, analysis.site
        self.warnings = dict(analysis.warnings)
        self.held: dict[str, Any] = dict(analysis.tables)
        self.held |= {name: getattr(analysis, name) for name in _RESULTS}
        self.known_matrix: CalibrationMatrix | None = None

    def __getitem__(self, name: str) -> Any:
        if not self.has(name) and name in _MAKER:
            self.run(_MAKER[name])
        if not self.has(name):
            raise InvalidInput(
                [
                    Fault(
                        f"The {name} table is needed and missing.{_WITHOUT.get(name, '')}",
                        table=name,
                    )
                ]
            )
        return self.held[name]

    def has(self, *names: str) -> bool:
        return any(self.held.get(name) is not None for name in names)

    def run(self, step: str) -> None:
        products, notices = STEPS[step].run(self)
        self.held |= {name: each for name, each in products.items() if not self.has(name)}
        self.warnings[step] = tuple(notices)

    def forget(self, step: str) -> None:
        """Drop what a step made, and all that was made from that."""
        self.warnings.pop(step, None)
        self.held |= dict.fromkeys(STEPS[step].makes)
        for later, each in STEPS.items():
            if step in each.follows:
                self.forget(later)

    @property
    def calibration(self) -> CalibrationFit | None:
        """None where sizes are taken as recorded, even if the analysis holds a fit."""
        return None if self.options.pod_sizes == "as_recorded" else self["calibration_fit"]

    @property
    def matrix(self) -> CalibrationMatrix:
        if self.known_matrix is None:
            fit, largest = self.calibration, self.options.max_pod_size
            # Asking for the fit may have run the calibration step, which leaves its matrix here.
            self.known_matrix = self.known_matrix or (
                exact_sizes(largest) if fit is None else calibration_matrix(fit, largest)
            )
        return self.known_matrix

    @property
    def detection_fits(self) -> tuple[DetectionFit, ...]:
        fits = self["detection_fits"]
        if fits:
            check_fits(fits, self.calibration, self.options)
        return fits

    @property
    def corrections(self) -> Corrections | None:
        """What the corrected curves were made from, if there are any."""
        if not any(total.basis == "detection" for total in self["totals"]):
            return None
        fits = self.detection_fits
        return Corrections(self["linked_pods"], fits, self.calibration, self.matrix)

    def analysis(self) -> Analysis:
        tables = {n: each for n, each in self.held.items() if isinstance(each, pd.DataFrame)}
        warnings = dict(sorted(self.warnings.items(), key=lambda item: _ORDER.get(item[0], -1)))
        results = {name: self.held[name] for name in _RESULTS}
        return Analysis(tables, self.options, warnings=warnings, site=self.site, **results)


Outcome = tuple[dict[str, Any], Iterable[Notice]]


def _positions(run: _Run) -> Outcome:
    """A survey without fixes brings its own sightings, and passes through."""
    if not run.has("fixes"):
        return {}, ()
    run.site = run.site or Site()
    placed = place_fixes(run["fixes"], run.site)
    run.held["sightings"] = placed.sightings
    return {}, placed.warnings


def _screening(run: _Run) -> Outcome:
    survey = Survey(
        run["effort"], run["sightings"], None, *map(run.held.get, ("paired", "seasons"))
    )
    result = screen(survey, run.options)
    # The default length depends on the effort before screening, so it is settled here.
    run.held["seasons"] = result.seasons
    return {name: getattr(result, name) for name in STEPS["screening"].makes}, result.warnings


def _calibration(run: _Run) -> Outcome:
    model = run.options.resolved_calibration
    result = calibrate(run["calibration"], model, run.options.max_pod_size)
    if run.options.pod_sizes == "calibrated":
        run.known_matrix = result.matrix
    return {"calibration_fit": result.fit}, result.warnings


def _linking(run: _Run) -> Outcome:
    rule = run.options.matching
    if run.options.resolved_matching == "probability":
        # That matcher decides for itself which sightings are parts of one pod.
        rule = replace(rule, link_cutoff=0.0, linking="clique")
    paired = run.held.get("linked_paired")
    if paired is None:
        given = paired_sightings(*map(run.held.get, ("paired", "sightings", "effort")))
        paired = link(run["paired"] if given is None else given, rule)
    if not run.has("effort", "usable_sightings"):
        message = "There is no effort table, so only the two stations' sightings are linked."
        return {"linked_paired": paired}, [Notice("count_not_linked", message)]
    counted = run["usable_sightings"]
    counted = counted[counted["season"].isin(paired["season"].unique())]
    return {"linked_paired": paired, "linked_pods": link(counted, rule)}, ()


def _matching(run: _Run) -> Outcome:
    linked, effort = run["linked_paired"], run["usable_effort"]
    fits = None
    notices: list[Notice] = []
    if run.options.resolved_matching == "probability":
        matches, fits, notices = match_by_probability(linked, effort, run.options.matching)
        if "parts" in linked and (linked["parts"] > 1).any():
            notices.append(_ALREADY_LINKED)
    else:
        matches = match(linked, effort, run.options.matching)
        notices = score_notices(effort, matches, run.options)
    products = {"matches": matches, "match_counts": count_matches(matches), "matching_fits": fits}
    return products, [*notices, *unmatched_season_notices(linked, effort, matches)]


def _detection(run: _Run) -> Outcome:
    if not len(run["matches"]):
        return {"detection_fits": ()}, ()
    pods, fit = run["linked_pods"], run.calibration
    result = fit_detection(run["matches"], pods, fit, run.matrix, run.options)
    warnings = list(result.warnings)
    if run.options.resolved_matching == "probability" and "probability" not in run["matches"]:
        warnings.append(_CERTAIN_MATCHES)
    if fit is None:
        warnings.append(_SIZES_AS_RECORDED)
    elif fit.max_pod_size != run.options.max_pod_size:
        message = (
            f"The calibration was fitted with a max_pod_size of {fit.max_pod_size}, and is used "
            f"with one of {run.options.max_pod_size}."
        )
        warnings.append(Notice("calibration_range_changed", message))
    return {"detection_fits": result.fits}, warnings


def _passage(run: _Run) -> Outcome:
    fits = run.detection_fits
    effort, sightings, pods = run["usable_effort"], run["usable_sightings"], run["linked_pods"]
    result = count_passage(effort, sightings, pods, fits, run.matrix if fits else None)
    return {"passage": result.table}, result.warnings


def _migration(run: _Run) -> Outcome:
    passage = run["passage"]
    result = fit_migration(passage, run.held.get("seasons"), run.options)
    return {"curves": result.curves, "shared_curve": result.shared}, result.warnings


def _ratio(run: _Run) -> Outcome:
    result = apply_ratio(run["curves"], scatter_in_force(run.options))
    warnings = (*result.warnings, *unused_scatter_notices(run.options, result.totals))
    return {"ratio": result.ratio, "totals": result.totals}, warnings


def _covariance(run: _Run) -> Outcome:
    options, corrections = run.options, run.corrections
    form, scatter = options.resolved_covariance, scatter_in_force(options)
    daytime = daytime_covariance(run["curves"], corrections, form, scatter)
    wanted = options.resolved_curve_variance
    separate = [curve for curve in run["curves"] if curve.shared_errors is None]
    notices = []
    if any((curve.pulse_cv is not None) != (wanted == "days") for curve in separate):
        message = (
            f"curve_variance is {wanted}, but some curves were not made so, and their own "
            "variances are used. Run the migration step again to change them."
        )
        notices.append(Notice("curve_variance_differs", message))
    is_pooled = options.resolved_curves == "pooled"
    fell_back = any(each.code == "too_few_to_pool" for each in run.warnings.get("migration", ()))
    if len(separate) != (0 if is_pooled and not fell_back else len(run["curves"])):
        message = (
            f"curves is {options.resolved_curves}, but some curves were not made so, and are used "
            "as they are. Run the migration step again to change them."
        )
        notices.append(Notice("curve_variance_differs", message))
    return {"daytime": daytime}, notices


def _night(run: _Run) -> Outcome:
    result = apply_night(run["daytime"], run.options)
    return {"abundances": result.abundances, "covariance": result.covariance}, result.warnings


@dataclass(frozen=True)
class Step:
    run: Callable[[_Run], Outcome]
    follows: tuple[str, ...]
    makes: tuple[str, ...]


STEPS = {
    # Sightings are as often given as made, so they are no step's product, and are never dropped.
    "positions": Step(_positions, (), ()),
    "screening": Step(
        _screening, ("positions",), ("usable_effort", "usable_sightings", "left_out")
    ),
    "calibration": Step(_calibration, (), ("calibration_fit",)),
    "linking": Step(_linking, ("screening",), ("linked_paired", "linked_pods")),
    "matching": Step(_matching, ("linking",), ("matches", "match_counts", "matching_fits")),
    "detection": Step(_detection, ("matching", "calibration"), ("detection_fits",)),
    "passage": Step(_passage, ("detection",), ("passage",)),
    "migration": Step(_migration, ("passage",), ("curves", "shared_curve")),
    "ratio": Step(_ratio, ("migration",), ("ratio", "totals")),
    "covariance": Step(_covariance, ("ratio",), ("daytime",)),
    "night": Step(_night, ("covariance",), ("abundances", "covariance")),
}
_ORDER = {step: index for index, step in enumerate(STEPS)}
_MAKER = {name: step for step, each in STEPS.items() for name in each.makes}
_RESULTS = [name for name in vars(Analysis()) if name in _MAKER]


def run_step(step: str, analysis: Analysis) -> Analysis:
    """Run one step afresh. What it replaces, and all that was made from that, is dropped."""
    run = _Run(analysis)
    run.forget(step)
    run.run(step)
    return run.analysis()


def corrections_of(analysis: Analysis) -> Corrections | None:
    """What an analysis's corrected curves were made from, if it has any."""
    return _Run(analysis).corrections


def with_options(analysis: Analysis, options: Options, redo: str) -> Analysis:
    """The analysis under other options, keeping only what came before the step `redo`."""
    run = _Run(replace(analysis, options=options))
    run.forget(redo)
    return run.analysis()
