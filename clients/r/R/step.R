# The double-count estimator, one step at a time.

STEPS <- c(
  "positions", "screening", "calibration", "linking", "matching", "detection", "passage",
  "migration", "ratio", "covariance", "night"
)

# The parts of a document that are data frames, and yet are none of its `tables`.
FRAMES <- c("curves", "detection_fits", "totals")

sc_step <- function(x, step, ..., url = NULL, token = NULL) {
  if (!is_text(step) || !step %in% STEPS) {
    stop("`step` must be one of: ", toString(STEPS), ".", call. = FALSE)
  }
  is_survey <- !is.list(x) || inherits(x, c("data.frame", "sc_logs")) ||
    (is_tables(x) && !any(names(x) %in% FRAMES))
  document <- if (is_survey) survey_fields(x) else unclass(x)
  document$options <- merged(as.list(document[["options"]]), given_options(...), may_replace = TRUE)
  structure(ask(paste0("/v1/steps/", step), document, url, token), class = "sc_document")
}

print.sc_document <- function(x, ...) {
  chkDots(...)
  lines <- c(
    "A survey part of the way to its estimates.",
    sprintf("Dataset: %s", x[["dataset"]]),
    if (length(x[["tables"]])) sprintf("In $tables: %s.", toString(names(x$tables))),
    sprintf("Also: %s.", toString(setdiff(names(x), c("dataset", "tables", "warnings"))))
  )
  writeLines(strwrap(lines, exdent = 2))
  print_warning_codes(as_warnings(x[["warnings"]]))
  invisible(x)
}
