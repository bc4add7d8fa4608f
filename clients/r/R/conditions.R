# The service's faults as R errors, and its warnings as R warnings.

SEVERITIES <- c("serious", "caution", "note")
FAULTS_SHOWN <- 20
WARNINGS_SHOWN <- 3

# A data frame that has these columns even when it has no rows.
with_columns <- function(rows, empty) {
  if (!is.data.frame(rows)) return(empty)
  rows[setdiff(names(empty), names(rows))] <- NA
  rows
}

as_warnings <- function(rows) {
  with_columns(rows, data.frame(
    code = character(), message = character(), season = integer(), severity = character()
  ))
}

new_condition <- function(class, message, ...) {
  structure(list(message = message, call = NULL, ...), class = c(class, "condition"))
}

# The warnings of each code, the gravest first.
by_code <- function(warnings) {
  warnings <- warnings[order(match(warnings$severity, SEVERITIES)), ]
  split(warnings, factor(warnings$code, unique(warnings$code)))
}

describe_warnings <- function(group) {
  lines <- listed(group$message, nrow(group), WARNINGS_SHOWN)
  heading <- sprintf("%s (%s):", group$code[1], group$severity[1])
  paste(c(heading, lines), collapse = if (length(lines) > 1) "\n  " else " ")
}

listed <- function(lines, count, most) {
  lines <- utils::head(lines, most)
  c(lines, if (count > length(lines)) sprintf("... and %d more.", count - length(lines)))
}

raise_warnings <- function(warnings, known) {
  is_new <- !paste(warnings$code, warnings$message) %in% paste(known$code, known$message)
  for (group in by_code(warnings[is_new, ])) {
    class <- paste0("shorecount_", c(group$code[1], group$severity[1], "warning"))
    warning(new_condition(c(class, "warning"), describe_warnings(group), warnings = group))
  }
}

print_warning_codes <- function(warnings) {
  if (!nrow(warnings)) return()
  groups <- by_code(warnings)
  codes <- paste0(names(groups), " (", vapply(groups, function(g) g$severity[1], ""), ")")
  writeLines(strwrap(paste0("Warnings, in $warnings: ", toString(codes), "."), exdent = 2))
}

raise_error <- function(message, status = NA_integer_, problem = list()) {
  # R would otherwise cut the printed message at 1,000 bytes.
  before <- options(warning.length = 8170)
  on.exit(options(before))
  stop(new_condition(
    c("shorecount_error", "error"), message,
    status = status, faults = as_faults(problem[["errors"]]),
    warnings = as_warnings(problem[["warnings"]])
  ))
}

as_faults <- function(rows) {
  with_columns(rows, data.frame(
    table = character(), row = integer(), column = character(), value = character(),
    season = integer(), message = character()
  ))
}

raise_unreachable <- function(url, cause) {
  raise_error(sprintf(
    "No answer from %s. Start the service with `shorecount serve`, or give its `url`.\n  %s",
    url, conditionMessage(cause)
  ))
}

raise_problem <- function(response, url) {
  status <- response$status_code
  problem <- tryCatch(from_json(response$content), error = function(cause) NULL)
  if (!is.list(problem) || !is_text(problem[["detail"]])) {
    raise_error(sprintf("%s answered with status %d. Is that shorecount?", url, status), status)
  }
  faults <- as_faults(problem[["errors"]])
  lines <- if (nrow(faults)) {
    count <- problem[["error_count"]]
    heading <- sprintf("shorecount found %d %s:", count, ngettext(count, "fault", "faults"))
    c(heading, paste(" ", listed(describe_faults(faults), count, FAULTS_SHOWN)))
  } else {
    c(problem[["detail"]], if (status == 401) "Give `token`, or set SHORECOUNT_TOKEN.")
  }
  warnings <- vapply(by_code(as_warnings(problem[["warnings"]])), describe_warnings, "")
  lines <- c(lines, if (length(warnings)) c("These warnings may hold the cause.", warnings))
  raise_error(paste(lines, collapse = "\n"), status, problem)
}

describe_faults <- function(faults) {
  part <- function(form, x) ifelse(is.na(x), "", sprintf(form, x))
  place <- paste0(faults$table, part(", row %s", faults$row), part(", column %s", faults$column))
  # With no table the fault is an option's, and its message starts with that option's name.
  paste0(
    ifelse(is.na(faults$table), "", paste0(place, ": ")), faults$message,
    part(" (found: %s)", faults$value)
  )
}
