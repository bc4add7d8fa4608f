# What can be asked of a whole survey: its abundances, a check of its tables, and its report.

ROUTES <- c(
  "double-count" = "/v1/series", "n-mixture" = "/v1/n-mixture", "census" = "/v1/census/estimate"
)

sc_estimate <- function(x, ..., estimator = "double-count", mapping = NULL,
                        calibration_fit = NULL, url = NULL, token = NULL) {
  estimator <- match.arg(estimator, names(ROUTES))
  request <- survey_request(x, mapping, calibration_fit, ...)
  new_estimates(ask(ROUTES[[estimator]], request, url, token), estimator)
}

sc_validate <- function(x, mapping = NULL, url = NULL, token = NULL) {
  answer <- ask("/v1/validate", survey_fields(x, mapping), url, token)
  answer$rows <- unlist(answer$rows)
  structure(answer, class = "sc_validation")
}

print.sc_validation <- function(x, ...) {
  count <- length(x$seasons)
  cat("The tables have no faults, and hold", count, ngettext(count, "season.\n", "seasons.\n"))
  print(data.frame(table = names(x$rows), rows = x$rows), row.names = FALSE)
  print_warning_codes(x$warnings)
  invisible(x)
}

sc_report <- function(x, file, ..., estimator = "double-count", mapping = NULL,
                      calibration_fit = NULL, overwrite = FALSE, url = NULL, token = NULL) {
  if (!is_text(file) || !dir.exists(dirname(file)) || dir.exists(file)) {
    stop("`file` must name one file, in a folder that exists.", call. = FALSE)
  }
  if (file.exists(file) && !isTRUE(overwrite)) {
    stop(sprintf("`%s` exists. Give overwrite = TRUE to replace it.", file), call. = FALSE)
  }
  request <- survey_request(x, mapping, calibration_fit, ...)
  request$estimator <- match.arg(estimator, names(ROUTES))
  page <- send("/v1/report", request, url, token, starts = "<")
  writeBin(page, file)
  invisible(file)
}
