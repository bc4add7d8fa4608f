"""Every warning's code, by how much it can matter. docs/warnings.md says what each means."""

from typing import Literal

Severity = Literal["serious", "caution", "note"]

_BY_SEVERITY: dict[Severity, str] = {
    # It can change the number, or make its stated error wrong. Read it before using the result.
    "serious": """
        ambiguous_smoothing archive_covariance calibration_at_boundary covariance_order
        detection_at_boundary distance_looks_like_metres extrapolated_total few_days
        gray_whale_night_factor imprecise_estimate large_bias long_watch looks_like_logs
        low_detection mostly_modelled naive_only no_paired_pods not_positive_definite
        outlying_pod_size outside_effort paired_counts_disagree poor_trend_fit
        published_interval_doubtful run_of_zeros same_counts_twice small_change_in_ratio
        station_offset time_is_midnight twelve_hour_clock unpaired_observer unshared_night_error
        weak_calibration weak_identification
    """,
    # Something was left out, assumed, or read in one of several ways. Check that it is as meant.
    "caution": """
        alternative_refused ambiguous_na calibration_range_changed calibration_table_unused
        count_not_linked date_order duplicate_rows empty_distance_class empty_table encoding
        excel_dates extrapolation few_ratio_seasons few_surveys first_order_log_covariance
        fix_on_horizon level_rests_on_trend long_dive migration_starts_differ missing_conditions
        negative_limit night_factor_of_survey no_covariance no_distance no_trend
        no_visibility offshore_factor_below_one
        pod_above_max_size rows_above_header season_in_two_series short_rows
        sighting_outside_period simulated_data smoothing_at_boundary trend_not_fitted
        unknown_columns unknown_tables utc_offset view_outlasts_dive
    """,
    # What the method does as a matter of course.
    "note": """
        compared_calibration condition_not_tried corrected fractional_conditions
        observer_differs_from_period period_spans_midnight
        period_under_a_second poor_conditions screened_out
    """,
}

SEVERITIES = tuple(_BY_SEVERITY)
"""The worst first."""

CODES: dict[str, Severity] = {
    code: severity for severity, codes in _BY_SEVERITY.items() for code in codes.split()
}


def severity_of(code: str) -> Severity:
    """A document from elsewhere may bring a code that is not ours."""
    return CODES.get(code, "caution")
