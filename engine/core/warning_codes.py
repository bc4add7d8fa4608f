"""Every warning's code, by how much it can matter. docs/warnings.md says what each means."""

from typing import Literal

Severity = Literal["serious", "caution", "note"]

_BY_SEVERITY: dict[Severity, str] = {
    # It can change the number, or make its stated error wrong. Read it before using the result.
    "serious": """
        ambiguous_smoothing archive_covariance blank_station calibration_at_boundary
        covariance_order damaged_line date_differs_from_name detection_at_boundary
        detection_from_prior distance_looks_like_metres estimate_below_count extrapolated_total
        few_days fix_time_in_doubt gray_whale_night_factor imprecise_estimate large_bias
        linked_before_matching log_not_read long_watch looks_like_logs low_detection mostly_modelled
        naive_only no_paired_pods not_converged not_positive_definite outlying_distance
        outlying_pod_size paired_counts_disagree paired_counts_identical poor_trend_fit
        published_interval_doubtful run_of_zeros same_counts_twice score_matching shift_in_doubt
        sightings_outside_effort sizes_as_recorded small_change_in_ratio station_offset
        station_without_sightings stations_disagree time_is_midnight twelve_hour_clock
        unknown_observer unpaired_observer unshared_night_error visibility_reversed weak_calibration
        weak_identification
    """,
    # Something was left out, assumed, or read in one of several ways. Check that it is as meant.
    "caution": """
        aerial_sighting_shared alternative_refused ambiguous_na calibration_range_changed
        calibration_table_unused clock_numbers column_read_as count_not_linked
        curve_variance_differs date_order day_in_parts day_superseded divergent_transitions
        duplicate_rows duration_rescaled each_molt_counted_once empty_distance_class empty_table
        encoding excel_dates extrapolation few_matches few_ratio_seasons few_surveys
        file_passed_over first_order_log_covariance fix_on_horizon fix_outside_shift
        fix_without_direction fix_without_size groups_without_dives land_sighting_reused
        level_rests_on_trend limit_below_count long_dive matches_taken_as_certain
        migration_starts_differ migration_widened missing_conditions negative_limit
        night_factor_of_survey no_covariance no_distance no_multiplicative_fit no_trend
        no_visibility observer_case offshore_factor_below_one one_group onset_incomplete
        outlying_beaufort outside_effort outside_season period_spans_midnight pod_above_max_size
        pod_number_reused pod_without_position probabilities_taken_as_known rows_above_header
        score_options_unused season_in_two_series shift_without_end short_rows
        sighting_outside_period sightings_off_effort similar_labels similar_observers simulated_data
        smoothing_at_boundary station_assumed steady_onset_assumed test_not_made trend_not_fitted
        unit_converted unknown_columns unknown_tables unnamed_observer utc_offset value_read_as
        view_outlasts_dive watch_spans_days zero_counts_left_out zero_counts_pooled
    """,
    # What the method does as a matter of course.
    "note": """
        compared_calibration condition_not_tried corrected fix_without_position
        fractional_conditions land_sightings_not_passed late_conditions line_not_an_event
        line_out_of_order line_without_conditions no_position no_subsamples northbound
        observer_differs_from_period off_watch period_under_a_second periods_overlap_slightly
        poor_conditions repeated_day repeated_line screened_out season_from_dates secondary_station
        shift_length shift_without_length short_break sixtieth_second unpaired_shift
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
