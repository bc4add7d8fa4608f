# The part of a request that says which survey it is about.

# `dataset`, `tables` or `files`, and any `mapping`.
survey_fields <- function(x, mapping = NULL) {
  fields <- if (inherits(x, "sc_logs")) {
    list(tables = x$tables)
  } else if (is_tables(x)) {
    list(tables = x)
  } else if (is.character(x) && length(x) && !anyNA(x)) {
    named_survey(x, mapping)
  } else {
    stop(
      "`x` must be a dataset's name, the path of a folder or a workbook, imported logs, or a ",
      "named list of data frames such as list(effort = effort, sightings = sightings).",
      call. = FALSE
    )
  }
  c(fields, if (length(mapping)) list(mapping = as.list(mapping)))
}

is_tables <- function(x) {
  is.list(x) && !is.data.frame(x) && length(x) && is_named(x) &&
    all(vapply(x, function(each) is.null(each) || is.data.frame(each), NA))
}

is_named <- function(x) !length(x) || (!is.null(names(x)) && all(nzchar(names(x))))

named_survey <- function(x, mapping) {
  absent <- x[!file.exists(x)]
  if (!length(absent)) {
    files <- unlist(lapply(unname(x), with_zips, mapping))
    return(list(files = stats::setNames(files, rep("tables", length(files)))))
  }
  if (length(x) > 1 || grepl("[/\\\\]|[.](csv|tsv|txt|xls[xm]?|ods|zip)$", x, ignore.case = TRUE)) {
    stop(sprintf("There is no file or folder `%s`.", absent[1]), call. = FALSE)
  }
  list(dataset = x)
}

# The service opens no zip within a zip, so a folder's zips go beside it. As on the command line,
# they are opened only if the other files lack the survey.
with_zips <- function(path, mapping) {
  zips <- if (dir.exists(path)) file.path(path, survey_files(path, "[.]zip$"))
  if (!length(zips)) return(path)
  loose <- survey_files(path, "[.](csv|tsv|tab|xls[xm]?|ods)$|effort.*[.]txt$")
  if (!length(loose)) return(zips)
  has_effort <- any(grepl("effort|[.](xls[xm]?|ods)$", loose, ignore.case = TRUE))
  if (has_effort || length(mapping)) path else c(path, zips)
}

survey_request <- function(x, mapping, calibration_fit, ...) {
  c(
    survey_fields(x, mapping),
    list(options = given_options(...)),
    if (!is.null(calibration_fit)) list(calibration_fit = calibration_fit)
  )
}
