# Estimates from elsewhere, with the names that R holds beside their numbers.

# The service matches the labels to the seasons, or refuses them.
with_labels <- function(x) {
  found <- list()
  if (length(dim(x[["estimates"]])) == 2 && 1 %in% dim(x$estimates)) {
    column <- if (ncol(x$estimates) == 1) as.matrix(x$estimates) else t(x$estimates)
    x$estimates <- stats::setNames(as.vector(column), rownames(column))
  }
  own <- names(x[["estimates"]])
  if (!is.null(own)) x$estimates <- unname(x$estimates)
  if (!are_row_numbers(own)) found$estimate_labels <- own
  # read.table() gives a matrix as a data frame.
  if (!is.null(x[["matrix"]]) && (is.data.frame(x$matrix) || !is.list(x$matrix))) {
    x$matrix <- as.matrix(x$matrix)
    found$row_labels <- matrix_labels(rownames(x$matrix), own)
    found$column_labels <- matrix_labels(colnames(x$matrix), own)
  }
  c(x, found)
}

# A whole number under 1,000 is no year. R puts V or X before it to name a column.
are_row_numbers <- function(labels) all(grepl("^[VX]?[0-9]{1,3}$", labels))

# NULL where they say no more than that the matrix is in the order of the estimates.
matrix_labels <- function(labels, of_estimates) {
  if (!are_row_numbers(labels)) return(labels)
  numbers <- lapply(list(labels, of_estimates), function(each) as.numeric(gsub("\\D", "", each)))
  if (is.unsorted(numbers[[1]]) && !identical(numbers[[1]], numbers[[2]])) labels
}
