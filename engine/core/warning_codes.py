"""Every warning's code, with its usual severity, what it means, and what to do about it.

The manual's reference is made from this. A flaw that cannot reach an estimate is a note in it: see
`engine.survey.severity`.
"""

import re
from typing import Literal, NamedTuple

Severity = Literal["serious", "caution", "note"]

SEVERITY_MEANINGS: dict[Severity, str] = {
    "serious": "It can change the number, or make its stated error wrong. Read it before you use"
    " the result.",
    "caution": "Something was left out, assumed, or read in one of several ways. Check that this is"
    " what you meant.",
    "note": "It is the method's ordinary course, or cannot touch this result.",
}
SEVERITIES = tuple(SEVERITY_MEANINGS)
"""The worst first."""

_BY_TOPIC = {
    "Data that may be wrong": """
        copied_counts (serious): The same counts stand twice, under another station, day or season.
            Remove the copy, and enter the counts that belong there.
        station_offset (serious): One station's times or distances are steadily off from the
            other's. Correct its clock, compass, unit, reticle or eye height. A small lag that
            lasts all season harms only matching by score, and is a caution until then.
        no_sightings (serious): There is effort, and the sightings table has no rows. Check that it
            is the right file or sheet.
        stations_disagree (serious): The two stations' pods agree no better than by chance. Check
            one station's dates, times and distances against the other's.
        station_without_sightings (serious): A station has effort and no pods, while the other has
            pods. Enter its sightings, or remove its effort.
        blank_station (serious): The station is blank in a season that has two, and is read as the
            primary. Name the station in every row.
        outlying_pod_size (serious): A size looks like a mark for a missing value, or carries a
            large share of the whales. Replace it with the best estimate, or remove the row from
            `calibration`.
        outlying_distance (serious): A distance looks like a mark for a missing value. Enter the
            distance, or with one station leave it empty.
        distance_looks_like_metres (serious): A distance is above 40 km. Give it in km.
        run_of_zeros (serious): A run of days has far fewer whales than the days around it, as if
            sightings were never entered. Enter them, or remove those days' effort.
        twelve_hour_clock (serious): Afternoon times seem to be typed as morning ones. Write 13:30
            for 1:30.
        sightings_outside_effort (serious): Many sightings lie outside effort. The message gives the
            likely cause. Correct the times, or enter the effort. It is a caution if they are whole
            hours out, name their periods, and have no second station to be matched with.
        visibility_reversed (serious): More pods are seen as the visibility code rises, though 1
            should be the best. Recode it as 7 less the code.
        unknown_observer (serious): A name is in the sightings and not in that season's effort, or
            the reverse. Use one spelling in both tables. With one station it is a caution.
        outlying_beaufort (caution): A sea state looks like a mark for a missing value, and its
            watch is left out. Enter the sea state.
        similar_observers (caution): A name that is on duty for one day is nearly another's. Use one
            spelling, if they are one person.
        observer_case (caution): Two names differ only by case, dots or spaces. One that is in no
            period is read as the one that is. Two within `effort` stay apart.
        similar_labels (caution): Two datasets or methods in `calibration` differ in the same way.
            They stay apart.
        duplicate_rows (caution): A row of `sightings`, `paired` or `calibration` repeats another.
            Both are counted. Remove one, unless they are two pods.
        sighting_outside_period (caution): A sighting lies over a second outside the period that it
            names. It counts in that period.
        watch_spans_days (caution): A watch's id comes again on a later day, as when watches are
            numbered afresh each day.
        period_spans_midnight (caution): A period runs past midnight, which often means a wrong
            date, or times in UTC.
        migration_starts_differ (caution): The migration starts on different days of the year in
            different seasons.
        observer_differs_from_period (note): A sighting and the period that it names have different
            observers.
        fractional_conditions (note): Visibility or sea state is not a whole code, and is used as it
            stands.
    """,
    "How the files were read": """
        time_is_midnight (serious): Some times have only a date, and were read as midnight. Give the
            time of day.
        column_read_as (caution): A column was read by a name that is only likely to mean it.
        value_read_as (caution): A station was read by a name that is only likely to mean it.
        unit_converted (caution): Distances were converted from the unit in their header.
        clock_numbers (caution): Bare numbers were read as times of day, such as 70000 or 7.5.
        date_order (caution): The order of day and month was chosen to keep the dates in the winter.
        excel_dates (caution): Numbers were read as a spreadsheet's count of days, with no season to
            confirm it.
        utc_offset (caution): Times carry an offset or a zone, which was set aside.
        ambiguous_na (caution): A text such as `NA` may be a name or a missing value.
        encoding (caution): The file was read as Windows-1252, and does not look like it. Names may
            be garbled.
        unknown_columns (caution): Columns were ignored.
        unused_mapping (caution): An entry of the mapping matches no header or value, so it changed
            nothing. Check its spelling.
        unknown_tables (caution): Sheets or files were ignored.
        empty_table (caution): An optional table has only a header.
        rows_above_header (caution): Lines above the header look like data, and were not read.
        short_rows (caution): Some rows have fewer cells than the header. Their last values are read
            as missing.
        season_from_dates (note): The seasons were worked out from the dates.
        periods_overlap_slightly (note): Periods overlapped by up to a second, and were made to
            meet.
        period_under_a_second (note): A period has no length in whole seconds, and the next follows
            at once. It is given half a second.
    """,
    "Any estimator": """
        season_unfinished (serious): A season's watches begin or end in the thick of its migration,
            so much of its total, and its median date, rest on the curve's assumed shape. Add the
            rest of the season, or treat the figure as provisional.
        extrapolated_total (serious): Much of a season's total lies far from any effort. Look at its
            curve in the report.
        imprecise_estimate (serious): A CV is above 0.3, where the stated error is itself unsure.
        not_positive_definite (serious): The matrix cannot safely be inverted. For a double count,
            try `covariance: joint`.
        long_watch (serious): One watch's id covers periods over a day apart, so they are kept or
            left out together. Give each watch an id of its own.
        gray_whale_night_factor (serious): The gray whale's night factor is used for another species
            or season. Give the survey's own in its `about` table.
        night_factor_of_survey (caution): The night factor is that of the survey's `about` table.
        outside_effort (caution): Sightings fell in no period, and did not count.
        missing_conditions (caution): Visibility or sea state is missing. A watch is then left out,
            and a sighting takes its period's.
        simulated_data (caution): The input is simulated.
        poor_conditions (note): Watches in poor conditions were left out.
    """,
    "The double count": """
        unpaired_observer (serious): An observer has no paired pod, so their effort and sightings
            are left out. `method: pooled` keeps them. It is a caution if they are under a tenth
            of the season's.
        no_paired_pods (serious): No pod passed while both stations watched, so the season is
            treated as having one station. Check both stations' effort.
        naive_only (serious): The season has one station, and there is no ratio to correct it by.
            Its count is no abundance. Estimate it together with seasons that have two stations.
        weak_calibration (serious): Among pods of 4 or more, recorded size does not clearly rise
            with true size. Or, with smooth sizes, the calibration has no pod of 1 or 2, or none of
            4 or more. Calibrate more such pods.
        sizes_as_recorded (serious): Recorded sizes are taken as true. If they are too small, so is
            the abundance. Give a calibration.
        score_matching (serious): Pods are matched by the score, which makes false matches, under
            `revised` or in surveys of shifts. Match by probability.
        linked_before_matching (serious): Pods that were linked by the score are matched by
            probability, which does its own linking. Run the linking step again.
        low_detection (serious): Some pods had a chance of detection under 0.1. Fit fewer covariates
            or distance classes.
        large_bias (serious): The bias correction passed 20%, and was not made. Fit fewer covariates
            or distance classes, or calibrate more pods.
        ambiguous_smoothing (serious): Another degree of smoothing fits about as well, and gives a
            total over 1% away. Compare with `smoother: pspline`.
        calibration_at_boundary (serious): A parameter of the calibration is at infinity. Doubt
            about it is left out of the error. Try `calibration.sizes: smooth`.
        detection_at_boundary (serious): A parameter of detection is at infinity, as when an
            observer missed nothing. Doubt about it is left out of the error.
        archive_covariance (serious): The `archive` form of the matrix was asked for, which has
            known errors. Use `covariance: joint`, unless you are reproducing the archive.
        draft_calibration (caution): The calibration is from drones, and is the data of a NOAA
            draft. Say so wherever the result is quoted.
        smoothing_at_boundary (caution): The migration curve is a straight line on the log scale, or
            is not smoothed at all.
        too_few_to_pool (caution): There are too few seasons to pool, so each season's curve is
            fitted alone. Estimate them in a record with other seasons.
        ratio_scatter_unused (caution): `ratio_scatter` was given where nothing uses it.
        curve_options_unused (caution): `smoother` or `curve_variance` was given, and pooled curves
            use neither.
        few_ratio_seasons (caution): The ratio's scatter rests on under five seasons, so the
            intervals of seasons with one station are unreliable. Give `ratio_scatter`, or estimate
            the survey in a pooled record.
        few_matches (caution): Few pods were seen by both stations, so the matching leans on its
            starting values.
        score_options_unused (caution): Weights of the score were given, and pods are matched by
            probability.
        matches_taken_as_certain (caution): A supplied `matches` table has no probabilities, so it
            adds nothing to the error.
        curve_variance_differs (caution): Supplied curves were made with another `curve_variance`,
            and keep their own variances.
        empty_distance_class (caution): No pod in a class of distance was seen by both stations, so
            the class joins its neighbour.
        pod_above_max_size (caution): Such a pod is corrected as one of `max_pod_size`, and scaled
            back up. Above 5% of the whales, the season is refused.
        calibration_range_changed (caution): A supplied calibration fit was made with another
            `max_pod_size`.
        calibration_table_unused (caution): Both a table and a fit were sent, and the fit is used.
        count_not_linked (caution): The linking step had no effort, so it linked only the paired
            sightings.
        fix_on_horizon (caution): A reticle reading is 0, where distance is barely determined.
        alternative_refused (caution): One run of a sensitivity analysis has no result.
        random_effect_dropped (note): With smooth sizes, the calibration does not show the random
            effect that was asked for, as when each pod was judged once. It is fitted without.
        average_observer (note): Under `pooled`, observers with few or no paired pods keep their
            effort, and get the detection of the season's average observer. The error allows for it.
        condition_not_tried (note): A weather term of the detection model is constant, incomplete or
            confounded.
        compared_calibration (note): One of the calibration models that are only compared failed, or
            is at a boundary.
    """,
    "The N-mixture model": """
        not_converged (serious): The sampler has not settled. Ask for more `draws`.
        paired_counts_disagree (serious): The two stations' counts differ more than the model
            allows. That raises abundance, while undercounted pods lower it. Compare with the double
            count under `method: pooled`.
        paired_counts_identical (serious): The two stations' counts are always equal, as if one were
            copied, so abundance may be too low. Check that each station's sightings are its own.
        detection_from_prior (serious): There are no paired shifts, so the level of every estimate
            rests on the prior that was given. Add seasons that have two stations.
        divergent_transitions (caution): The sampler may have missed a part of the posterior.
        unsteady_se (caution): One far draw rules a season's SE. Use the interval, or try another
            `seed` with more `draws`.
        unnamed_observer (caution): Shifts with no observer are treated as those of one observer.
        outside_season (caution): Shifts lie beyond the season's last day, and are left out.
        shift_length (note): Watches that are not of a shift's length are left out.
        unpaired_shift (note): Secondary shifts with no primary shift within 30 minutes are left
            out.
    """,
    "Records, trends and removals": """
        looks_like_logs (serious): Estimates or their matrix look like logs, and were not said to
            be. Say `scale: log`, or give them as whales.
        se_for_variance (serious): A matrix seems to hold standard errors where variances belong.
            Square them.
        same_counts_twice (serious): Two series of a record share several seasons, and may rest on
            the same counts. Leave those seasons out of one series.
        unshared_night_error (serious): A series' own matrix lacks the night error that the record
            has it share. Use its joint covariance.
        poor_trend_fit (serious): The estimates scatter about the trend more than their errors
            allow. Ask for `additional_variance`.
        season_in_two_series (caution): One season has two estimates, and both are kept.
        level_rests_on_trend (caution): The series hardly overlap, so a difference in level cannot
            be told from a real change.
        first_order_log_covariance (caution): The trend used V / (N N') as the matrix of the logs,
            since the exact one was not positive definite.
        no_trend (caution): A trend could not be fitted.
        trend_not_fitted (caution): A trend could not be fitted.
    """,
    "Importing": """
        damaged_line (serious): A line cannot be trusted, and is skipped. Mend it, or put # before
            it, and import again.
        shift_in_doubt (serious): A damaged line may belong to the shift, so no estimate uses it.
            Mend that line, and import again.
        log_not_read (serious): A log, or a file that holds much of one, is left out. Mend it, or
            exclude it.
        fix_time_in_doubt (serious): A fix's time is far from the shift in which it is written.
            Correct the time.
        date_differs_from_name (serious): A file's name and its lines give different dates. The
            lines' is used. Correct the one that is wrong.
        pod_numbers_restart (serious): A day's pod numbers start again. Each number that comes back
            is counted as another pod. Check that, and give every pod a number of its own.
        stray_log (caution): A log is no part of a season's watch, such as a test in April, and is
            left out. It is serious if it holds a day's count. Then check its date.
        drone_pod_differs (caution): A pod of the drone data is not in that day's log, or has
            another size there. The drone data's size is used.
        station_assumed (caution): The log names no station, or another one than was taken.
        day_superseded (caution): A whole-season file's version of a day yields to the daily log.
        day_in_parts (caution): Two files make one day.
        pod_number_reused (caution): A pod's number comes back after more than 90 minutes, and
            counts once. If these are two pods, give one another number.
        fix_without_direction (caution): A fix has no direction, and is taken as southbound.
        fix_outside_shift (caution): A fix lies in no shift, and is not used.
        fix_without_size (caution): A size is 0. The pod has that of an earlier fix, or is left out.
        pod_without_position (caution): No fix places the pod, so it gets the median distance.
        shift_without_end (caution): Nothing ends a shift, so it ends at the last event.
        migration_widened (caution): The season was made longer, to hold all its shifts.
        file_passed_over (caution): A file is not a log, or was excluded.
        repeated_day (note): A day is there twice, and counts once.
        repeated_line (note): A line is there twice, and counts once.
        shift_without_length (note): A shift ends as it begins, and is left out.
        short_break (note): The same observer resumes within 90 seconds, so the shift is taken as
            unbroken.
        late_conditions (note): Poor conditions after a shift's 85th minute are ignored, as NOAA
            ignores them.
        line_without_conditions (note): Visibility or sea state is blank, and the shift's other
            lines supply it.
        fix_without_position (note): A fix does not place its pod, which still counts.
        line_out_of_order (note): A line was put in time order.
        sixtieth_second (note): A time ends in :60, and is read as the next minute.
        line_not_an_event (note): A remark, or a line that was struck out, is skipped.
        northbound (note): Northbound whales are not counted.
        no_position (note): Rows of the old archive with no position are left out, as its authors
            left them out.
        off_watch (note): Rows of the old archive from outside the watches are left out, as its
            authors left them out.
        screened_out (note): Rows that the old archive's authors screened out are left out.
        corrected (note): `--corrected` mended a flaw of the old archive.
    """,
    "The census": """
        published_interval_doubtful (serious): `revised` falls outside the interval, has over 1.5
            times the error, or gives no estimate. Report both methods.
        few_days (serious): Under 20 days are usable. Treat the estimate as rough.
        mostly_modelled (serious): The usable days hold under half of the migration, so the estimate
            rests on the curve. Treat it as rough.
        no_visibility (caution): Some periods have no visibility.
        no_distance (caution): Some pods have no distance.
        sightings_off_effort (caution): Sightings outside effort are not counted.
        offshore_factor_below_one (caution): The offshore factor lowers the count.
        negative_limit (caution): A lower limit is below 0, and is given as 0.
        no_subsamples (note): A block of hours gives no estimate, so `subsamples` is null.
        secondary_station (note): The second station's sightings are not counted.
    """,
    "Aerial g(0)": """
        weak_identification (serious): The trials barely determine g(0). Quote its limits, and not
            its standard error.
        covariance_order (serious): The covariance is read in the stated order, which is not that of
            the parameters as they were sent. Check the order.
        no_covariance (caution): No covariance was given, so g(0) has no standard error.
        extrapolation (caution): g(0) is given at conditions that no trial reached.
        test_not_made (caution): The model that tests a term could not be fitted.
        view_outlasts_dive (caution): The view lasts longer than a dive, so the two approximate
            formulas are not given.
        one_group (caution): There is one group, and so no standard error.
        long_dive (caution): A dive is far longer than the rest, as if the group had been lost. It
            is counted.
        groups_without_dives (caution): Groups that made no dive are left out.
        land_sighting_reused (caution): A land sighting gives several trials, which are taken as
            independent.
        aerial_sighting_shared (caution): An aerial sighting matches several land sightings, and
            each counts as seen.
        land_sightings_not_passed (note): No transect came near these land sightings, so they give
            no trial.
    """,
    "Molt counts": """
        small_change_in_ratio (serious): The pre-molt share hardly changes, so the estimate is
            unstable, and its upper limit too low.
        estimate_below_count (serious): The estimate is below the seals of one survey. Check the
            counts and the molt's timing.
        limit_below_count (caution): The lower limit is below the seals of one survey.
        zero_counts_left_out (caution): Surveys with no molting seal are left out, which raises the
            estimate.
        zero_counts_pooled (caution): Surveys with no molting seal are pooled, which raises the
            estimate.
        onset_incomplete (caution): The chances of onset sum to under 0.99, so the estimate includes
            seals that molt later.
        duration_rescaled (caution): The chances of each duration were rescaled to sum to 1.
        probabilities_taken_as_known (caution): No errors were given for some probabilities, so they
            are taken as exact.
        each_molt_counted_once (caution): Eberhardt's estimator assumes that each molt is counted
            once.
        steady_onset_assumed (caution): DeMaster's estimator assumes that molts begin at a steady
            rate.
        few_surveys (caution): With so few surveys, two standard errors cover well under 95%.
        no_multiplicative_fit (caution): The counts above 0 are too few or too scattered for a
            multiplicative fit.
    """,
}
_ENTRY = re.compile(r"^ {8}(\w+) \((\w+)\): (.*(?:\n {12}.*)*)", re.MULTILINE)


class WarningKind(NamedTuple):
    """`meaning` is Markdown, and ends with what to do where there is something to do."""

    topic: str
    severity: Severity
    meaning: str


KINDS = {
    code: WarningKind(topic, severity, " ".join(meaning.split()))
    for topic, entries in _BY_TOPIC.items()
    for code, severity, meaning in _ENTRY.findall(entries)
}

CODES: dict[str, Severity] = {code: kind.severity for code, kind in KINDS.items()}


def severity_of(code: str) -> Severity:
    """A code's usual severity. A document from elsewhere may bring a code that is not ours."""
    return CODES.get(code, "caution")
