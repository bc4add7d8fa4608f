# What an assessment does with a series: its trend, and the removal that it allows.

# A result as the numbers that the service takes, with its warnings to pass on.
as_numbers <- function(x) {
  rows <- estimated(x)
  numbers <- list(
    seasons = rows$season, labels = rows$label, estimates = rows$abundance, matrix = unname(vcov(x))
  )
  numbers$series <- rows[["series"]]
  c(numbers, list(warnings = x$warnings))
}

sc_trend <- function(x, ..., url = NULL, token = NULL) {
  if (inherits(x, "sc_estimates")) x <- as_numbers(x)
  if (!is.list(x) || is.data.frame(x) || !is_named(x)) {
    stop(
      "`x` must be a result of sc_estimate() or sc_record(), or a list of `seasons`, `estimates` ",
      "and `matrix`.",
      call. = FALSE
    )
  }
  request <- with_labels(x)
  request$options <- merged(as.list(x[["options"]]), given_options(...), may_replace = FALSE)
  structure(ask("/v1/trend", request, url, token), class = "sc_trend")
}

print.sc_trend <- function(x, ...) {
  chkDots(...)
  line <- x$gls
  fit <- x$goodness_of_fit
  percent <- 100 * expm1(c(line$rate, line$lower, line$upper))
  cat(
    sprintf("Trend from %d to %d\n\n", min(x$seasons), max(x$seasons)),
    sprintf(
      "Change a year: %+.2f%% (%g%% interval %+.2f%% to %+.2f%%)\n",
      percent[1], 100 * x$options$confidence, percent[2], percent[3]
    ),
    sprintf("Rate on the log scale: %.4f (SE %.4f)\n", line$rate, line$se),
    sprintf("Additional variance: %.4g\n", x[["additional_variance"]]),
    sprintf(
      "Scatter about the line: chi-square %.1f on %d degrees of freedom, p = %.3g\n",
      fit$chi_square, fit$degrees_of_freedom, fit[["p_value"]]
    ),
    sep = ""
  )
  print_warning_codes(x$warnings)
  invisible(x)
}

sc_pbr <- function(x, r_max, recovery_factor, cv = NULL, season = NULL, url = NULL, token = NULL) {
  if (inherits(x, "sc_estimates")) {
    if (!is.null(cv)) stop("`x` has its own CV, so leave out `cv`.", call. = FALSE)
    used <- chosen_season(estimated(x), season)[c("label", "abundance", "cv")]
  } else if (is.numeric(x) && length(x) == 1 && length(cv) == 1 && is.null(season)) {
    used <- data.frame(abundance = x, cv = cv)
  } else {
    stop("Give a result of sc_estimate(), or else one abundance and its `cv`.", call. = FALSE)
  }
  stock <- list(r_max = r_max, recovery_factor = recovery_factor)
  answer <- ask("/v1/pbr", c(used[c("abundance", "cv")], stock), url, token)
  data.frame(used, answer[c("n_min", "pbr")], row.names = NULL)
}

chosen_season <- function(rows, season) {
  if (is.null(season)) season <- max(rows$season)
  if (length(season) != 1 || is.na(season)) stop("`season` must be one season.", call. = FALSE)
  found <- rows$season == season | rows$label == season | rownames(rows) == season
  if (sum(found) != 1) {
    choices <- rownames(rows)[found | !any(found)]
    stop(sprintf("Give `season` as one of: %s.", toString(choices)), call. = FALSE)
  }
  rows[found, ]
}
