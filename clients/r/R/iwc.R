# The abundance block that the IWC's gray whale trials read. It is written here, and not by the
# service, so that a result need not be estimated again. A test holds the two to the same layout.

sc_iwc <- function(x, file = NULL, overwrite = FALSE) {
  if (!inherits(x, "sc_estimates")) {
    stop("`x` must be a result of sc_estimate() or sc_record().", call. = FALSE)
  }
  if (is.null(file)) return(iwc_lines(x))
  check_free(file, overwrite)
  writeBin(charToRaw(paste0(iwc_lines(x), "\n", collapse = "")), file)
  invisible(iwc_lines(x))
}

iwc_lines <- function(x) {
  rows <- estimated(x)
  rows$last_year <- rows$season + grepl("/", rows$label, fixed = TRUE)
  rows <- rows[order(rows$last_year), ]
  logs <- vcov(x, "log")[rownames(rows), rownames(rows), drop = FALSE]
  cells <- matrix(json_values(as.vector(logs)), nrow(rows))
  c(
    sprintf("%4d       ABS   CVest", nrow(rows)),
    sprintf("%6d %8.1f  %.6f 1.00", rows$last_year, rows$abundance, rows$cv),
    "",
    paste0("Variance covariance matrix", simulated_mark(x)),
    paste(rows$season, apply(cells, 1, paste, collapse = " ")),
    "  "
  )
}
