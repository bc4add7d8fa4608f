# The part of a request that says which survey it is about.

# `dataset`, `tables` or `files`, and any `mapping`.
survey_fields <- function(x, mapping = NULL) {
  fields <- if (is_tables(x)) {
    list(tables = x)
  } else if (is.character(x) && length(x) && !anyNA(x)) {
    named_survey(x)
  } else {
    stop(
      "`x` must be a dataset's name, the path of a folder or a workbook, or a named list of data ",
      "frames such as list(effort = effort, sightings = sightings).",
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

named_survey <- function(x) {
  absent <- x[!file.exists(x)]
  if (!length(absent)) return(list(files = x))
  if (length(x) > 1 || grepl("[/\\\\]|[.](csv|tsv|txt|xls[xm]?|ods|zip)$", x, ignore.case = TRUE)) {
    stop(sprintf("There is no file or folder `%s`.", absent[1]), call. = FALSE)
  }
  list(dataset = x)
}

# The options given as `...`. A dotted name is nested: night.se = 0 is night = list(se = 0).
given_options <- function(...) {
  given <- list(...)
  if (!is_named(given)) {
    stop('Every option needs a name, as in method = "revised".', call. = FALSE)
  }
  json_keys(given) # refuses a name that is given twice
  options <- structure(list(), names = character())
  for (name in names(given)) {
    path <- strsplit(name, ".", fixed = TRUE)[[1]]
    nested <- given[[name]]
    for (key in rev(path)) nested <- structure(list(nested), names = key)
    options <- utils::modifyList(options, nested)
  }
  options
}

survey_request <- function(x, mapping, calibration_fit, ...) {
  c(
    survey_fields(x, mapping),
    list(options = given_options(...)),
    if (!is.null(calibration_fit)) list(calibration_fit = calibration_fit)
  )
}
