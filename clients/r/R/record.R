# Several series as one record.

sc_record <- function(..., url = NULL, token = NULL) {
  given <- list(...)
  if (!length(given) || !is_named(given)) {
    stop("Give each series a name, as in sc_record(early = one, late = other).", call. = FALSE)
  }
  series <- Map(record_series, names(given), given, length(given) > 1)
  record <- new_estimates(ask("/v1/record", list(series = unname(series)), url, token), "record")
  # The service refuses series whose intervals differ in level.
  first <- series[[1]]
  record$options$confidence <- c(first[["options"]][["confidence"]], first[["confidence"]], 0.95)[1]
  for (name in names(given)[vapply(given, inherits, NA, "sc_estimates")]) {
    record <- with_own_figures(record, name, given[[name]])
  }
  record
}

record_series <- function(name, x, has_others) {
  if (inherits(x, "sc_estimates")) x <- ready_made(x, has_others)
  if (!is.list(x) || is.data.frame(x) || !is_named(x)) {
    stop("The series `", name, "` must be a result, or a named list.", call. = FALSE)
  }
  for (part in intersect(c("means_log", "var_cov"), names(x))) {
    path <- x[[part]]
    if (!is_text(path) || !file.exists(path)) {
      stop("`", part, "` of the series `", name, "` must be the path of a file.", call. = FALSE)
    }
    x[[part]] <- rawToChar(read_bytes(path))
  }
  c(list(name = name), with_plain_matrix(x))
}

ready_made <- function(x, has_others) {
  if (x$estimator == "record") {
    stop("A record cannot be part of another. Give its series one by one.", call. = FALSE)
  }
  # Only the joint form holds the night error that the record has the series share.
  form <- x$options[["covariance"]]
  if (has_others && !is.null(form) && form != "joint") {
    stop(
      "A double-count series in a record needs the joint covariance, and this one has `", form,
      '`. Call sc_estimate() with covariance = "joint", which changes no abundance.',
      call. = FALSE
    )
  }
  night <- x$options[["night"]]
  night_cv <- if (is.null(night)) 0 else night$se / night$factor
  c(as_numbers(x), list(night_cv = night_cv, confidence = x$options$confidence))
}

# The service takes a ready-made series to be log-normal, which the estimator's need not be.
with_own_figures <- function(record, name, x) {
  rows <- record$seasons$series == name
  own <- match(record$seasons$season[rows], estimated(x)$season)
  kept <- c("label", "lower", "upper")
  record$seasons[rows, kept] <- estimated(x)[own, kept]
  record$covariance$log_matrix[rows, rows] <- vcov(x, "log")[own, own]
  record
}
