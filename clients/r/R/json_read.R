# JSON as R's values, in such a way that to_json() gives it back. jsonlite's own simplifying would
# take an observer called "NA" for a missing value.

from_json <- function(bytes) {
  text <- rawToChar(bytes)
  Encoding(text) <- "UTF-8"
  simplify(jsonlite::parse_json(text))
}

simplify <- function(x) {
  if (!is.list(x) || !length(x)) return(x)
  if (!is.null(names(x))) return(lapply(x, simplify))
  if (all(vapply(x, function(each) !is.null(names(each)), NA))) return(as_table(x))
  values <- as_column(x)
  is_matrix <- is.list(values) && all(vapply(values, is.numeric, NA)) &&
    length(unique(lengths(values))) == 1
  if (is_matrix) do.call(rbind, values) else values
}

as_column <- function(values) {
  if (any(vapply(values, is.list, NA))) return(lapply(values, simplify))
  values[!lengths(values)] <- NA
  unlist(values)
}

# A list of objects as a data frame. A field that holds more than one value is a list column.
as_table <- function(rows) {
  fields <- unique(unlist(lapply(rows, names)))
  columns <- lapply(fields, function(field) as_column(lapply(rows, `[[`, field)))
  structure(columns, names = fields, class = "data.frame", row.names = c(NA, -length(rows)))
}
