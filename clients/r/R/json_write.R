# R's values as JSON. jsonlite's own writer keeps 15 digits at most, and cuts times to the second.

to_json <- function(x) {
  if (is.null(x)) return("null")
  if (is.data.frame(x)) return(json_array(json_rows(x)))
  if (is.matrix(x)) {
    cells <- matrix(json_values(as.vector(x)), nrow(x))
    return(json_array(apply(cells, 1, json_array)))
  }
  values <- json_values(x)
  if (!is_plain_list(x)) return(if (length(values) == 1) values else json_array(values))
  if (is.null(names(x))) return(json_array(values))
  paste0("{", paste0(json_keys(x), values, collapse = ","), "}")
}

is_plain_list <- function(x) is.list(x) && !inherits(x, "POSIXlt")

json_array <- function(values) paste0("[", paste(values, collapse = ","), "]")

json_keys <- function(x) {
  if (twice <- anyDuplicated(names(x))) {
    stop(sprintf("The name `%s` is given twice.", names(x)[twice]), call. = FALSE)
  }
  sprintf("%s:", json_strings(as.character(names(x))))
}

json_rows <- function(table) {
  if (!nrow(table) || !ncol(table)) return(character())
  columns <- Map(function(name, key, column) {
    if (is.data.frame(column) || length(column) != nrow(table)) {
      stop(sprintf("The column `%s` must hold one value in each row.", name), call. = FALSE)
    }
    paste0(key, json_values(column, name))
  }, names(table), json_keys(table), as.list(table))
  paste0("{", do.call(paste, c(unname(columns), sep = ",")), "}")
}

# One piece of JSON for each element.
json_values <- function(x, column = NULL) {
  if (is_plain_list(x)) return(vapply(x, to_json, "", USE.NAMES = FALSE))
  x <- without_class(x)
  if (is.logical(x)) {
    text <- ifelse(x, "true", "false")
  } else if (is.numeric(x)) {
    text <- sprintf("%.17g", as.double(x))
    # JSON has no infinity. Sent as text, it is refused with its row and column.
    text[is.infinite(x)] <- json_strings(text[is.infinite(x)])
  } else {
    text <- json_strings(as.character(x), column)
  }
  text[is.na(x)] <- "null"
  as.character(text)
}

json_strings <- function(x, column = NULL) {
  text <- gsub('(["\\\\])', "\\\\\\1", checked_utf8(x, column))
  if (any(grepl("[\001-\037]", text))) {
    for (code in 1:31) text <- gsub(intToUtf8(code), sprintf("\\u%04x", code), text, fixed = TRUE)
  }
  sprintf('"%s"', text)
}

# What a value shows, where R holds something else: a factor's code, or seconds since 1970.
without_class <- function(x) {
  if (inherits(x, "POSIXt")) {
    text <- clock_times(x)
  } else if (inherits(x, "Date")) {
    text <- format(x, "%Y-%m-%d")
  } else if (inherits(x, "dates")) { # chron's days since 1970
    text <- clock_times(.POSIXct(round(86400 * as.vector(unclass(x)), 3), "UTC"))
  } else if (inherits(x, c("difftime", "Period", "Duration", "ITime", "times"))) {
    return(times_of_day(seconds_in(x)))
  } else if (inherits(x, c("factor", "integer64"))) {
    return(as.character(x))
  } else {
    return(unclass(x))
  }
  replace(text, is.na(x), NA)
}

# lubridate holds only a period's seconds as its numbers, and the rest in attributes.
seconds_in <- function(x) {
  numbers <- as.vector(unclass(x))
  if (inherits(x, "times")) return(86400 * numbers)
  if (inherits(x, "difftime")) {
    return(as.numeric(as.difftime(numbers, units = attr(x, "units")), units = "secs"))
  }
  if (!inherits(x, "Period")) return(numbers)
  sizes <- c(minute = 60, hour = 3600, day = 86400, month = 2629800, year = 31557600)
  for (unit in names(sizes)) numbers <- numbers + sizes[[unit]] * attr(x, unit)
  numbers
}

# One that is negative, or of a day or more, is refused by the service with its row and column.
times_of_day <- function(seconds) {
  seconds <- round(seconds, 6)
  text <- sprintf("%02.0f:%02.0f:%09.6f", seconds %/% 3600, seconds %/% 60 %% 60, seconds %% 60)
  replace(text, is.na(seconds), NA)
}

# The time as it prints, in its own zone and to the microsecond. It is never moved to UTC.
clock_times <- function(x) {
  if (inherits(x, "POSIXct")) {
    seconds <- as.numeric(x)
    whole <- floor(seconds + 5e-7)
    x <- as.POSIXlt(.POSIXct(whole, attr(x, "tzone")))
    x$sec <- x$sec + pmax(seconds - whole, 0)
  }
  sprintf(
    "%04d-%02d-%02dT%02d:%02d:%09.6f",
    x$year + 1900L, x$mon + 1L, x$mday, x$hour, x$min, pmin(x$sec, 59.999999)
  )
}
