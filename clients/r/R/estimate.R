# What can be asked of a whole survey: its abundances, a check of its tables, and its report.

sc_estimate <- function(x, ..., estimator = "double-count", mapping = NULL,
                        calibration_fit = NULL, url = NULL, token = NULL) {
  request <- survey_request(x, mapping, calibration_fit, ...)
  chosen <- estimator_named(estimator, url, token)
  new_estimates(ask(chosen$estimate_route, request, url, token), chosen$name)
}

# The service says which estimators it has. The start of a name is enough, as for match.arg().
estimator_named <- function(name, url, token) {
  offered <- from_json(send("/v1/estimators", NULL, url, token, starts = "{"))$estimators
  if (is.null(name)) name <- offered$name[1]
  row <- if (is_text(name)) pmatch(name, offered$name) else NA
  if (is.na(row)) stop("`estimator` must be one of: ", toString(offered$name), ".", call. = FALSE)
  offered[row, ]
}

sc_validate <- function(x, mapping = NULL, url = NULL, token = NULL) {
  answer <- ask("/v1/validate", survey_fields(x, mapping), url, token)
  answer$rows <- unlist(answer$rows)
  structure(answer, class = "sc_validation")
}

print.sc_validation <- function(x, ...) {
  chkDots(...)
  count <- length(x$seasons)
  cat("The tables have no faults, and hold", count, ngettext(count, "season.\n", "seasons.\n"))
  print(data.frame(table = names(x$rows), rows = x$rows), row.names = FALSE)
  print_warning_codes(x$warnings)
  invisible(x)
}

sc_report <- function(x, file, ..., estimator = "double-count", mapping = NULL,
                      calibration_fit = NULL, overwrite = FALSE, url = NULL, token = NULL) {
  check_free(file, overwrite)
  page <- if (inherits(x, "sc_estimates")) {
    if (!missing(estimator) || !is.null(mapping) || !is.null(calibration_fit)) {
      stop("A record takes no `estimator`, `mapping` or `calibration_fit`.", call. = FALSE)
    }
    send("/v1/record/report", record_report_request(x, ...), url, token, starts = "<")
  } else {
    request <- survey_request(x, mapping, calibration_fit, ...)
    request$estimator <- estimator_named(estimator, url, token)$name
    send("/v1/report", request, url, token, starts = "<")
  }
  writeBin(page, file)
  invisible(file)
}

check_free <- function(file, overwrite) {
  if (!is_text(file) || !dir.exists(dirname(file)) || dir.exists(file)) {
    stop("`file` must name one file, in a folder that exists.", call. = FALSE)
  }
  if (file.exists(file) && !isTRUE(overwrite)) {
    stop(sprintf("`%s` exists. Give overwrite = TRUE to replace it.", file), call. = FALSE)
  }
}
