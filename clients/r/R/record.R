# Several series as one record.

sc_record <- function(..., method = NULL, url = NULL, token = NULL) {
  given <- list(...)
  if (!length(given) || !is_named(given)) {
    stop("Give each series a name, as in sc_record(early = one, late = other).", call. = FALSE)
  }
  choices <- list(has_others = length(given) > 1, url = url, token = token)
  series <- Map(record_series, names(given), given, MoreArgs = choices)
  request <- list(series = unname(series))
  request$method <- method
  record <- new_estimates(ask("/v1/record", request, url, token), "record")
  # The service refuses series whose intervals differ in level.
  first <- series[[1]]
  record$options$confidence <- c(first[["options"]][["confidence"]], first[["confidence"]], 0.95)[1]
  structure(record, request = request, as_made = record[c("seasons", "covariance")])
}

record_series <- function(name, x, has_others, url, token) {
  if (inherits(x, "sc_estimates")) return(c(list(name = name), ready_made(x, has_others)))
  if (is.character(x) || inherits(x, "sc_logs") || is_survey_tables(x)) x <- list(survey = x)
  if (!is.list(x) || is.data.frame(x) || !is_named(x)) {
    stop("The series `", name, "` must be a result, a survey or a named list.", call. = FALSE)
  }
  if (!is.null(x[["survey"]])) {
    survey <- survey_in_json(name, x[["survey"]], x[["mapping"]], url, token)
    x <- c(survey, x[!names(x) %in% c("survey", "mapping")])
    if (is.null(x[["estimator"]])) x$choose_estimator <- TRUE
  }
  for (part in intersect(c("means_log", "var_cov"), names(x))) {
    path <- x[[part]]
    if (!is_text(path) || !file.exists(path)) {
      stop("`", part, "` of the series `", name, "` must be the path of a file.", call. = FALSE)
    }
    x[[part]] <- file_text(read_bytes(path))
  }
  c(list(name = name), with_labels(x))
}

is_survey_tables <- function(x) is_tables(x) && !"matrix" %in% names(x)

# A record's request holds no files, so they are first read into tables.
survey_in_json <- function(name, x, mapping, url, token) {
  fields <- survey_fields(x, mapping)
  if (!is.null(fields[["tables"]])) return(fields)
  # A dataset is checked too, since a misspelt argument would pass for one.
  path <- paste0("/v1/validate?with_tables=", !is.null(fields[["files"]]))
  read <- tryCatch(
    from_json(send(path, fields, url, token, starts = "{")),
    shorecount_error = function(error) {
      error$message <- sprintf("In the series `%s`: %s", name, error$message)
      stop(error)
    }
  )
  if (is.null(fields[["files"]])) fields else read[c("tables", "warnings")]
}

record_report_request <- function(x, ...) {
  if (is.null(attr(x, "request"))) {
    stop(
      "A report needs a survey, or a record from sc_record(). To report this result alone, give ",
      "sc_record(ours = x).",
      call. = FALSE
    )
  }
  if (!identical(unclass(x)[c("seasons", "covariance")], attr(x, "as_made"))) {
    stop(
      "The record has been edited, and the report would not show it. Give sc_record() the series ",
      "as they should be.",
      call. = FALSE
    )
  }
  choices <- given_options(...)
  if (has_names(choices[["spans"]]) && "name" %in% names(choices$spans)) {
    choices$spans <- list(choices$spans)
  }
  c(attr(x, "request"), list(report = choices))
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
  rows <- estimated(x)
  # Without these the service takes a series to be log-normal, which the estimator's need not be.
  own <- list(lower = rows$lower, upper = rows$upper, log_matrix = vcov(x, "log"))
  if (all(DATES %in% names(rows))) own$timing <- rows[c("unwatched_share", DATES)]
  if (length(shares <- x$covariance[["shares"]])) own$shares <- lapply(shares, `[`, matrix_rows(x))
  own$was_pooled <- "pooled" %in% c(x$options[["method"]], x$options[["curves"]])
  c(as_numbers(x), own, list(night_cv = night_cv, confidence = x$options$confidence))
}
