# The result of every estimator and of a record, with the methods of a fitted model.

FIGURES <- c("abundance", "se", "cv", "lower", "upper")
DATES <- c("median_date", "median_date_lower", "median_date_upper")

new_estimates <- function(answer, estimator) {
  answer$estimator <- estimator
  answer$seasons[FIGURES] <- lapply(answer$seasons[FIGURES], as.double)
  numbers <- intersect("unwatched_share", names(answer$seasons))
  answer$seasons[numbers] <- lapply(answer$seasons[numbers], as.double)
  dates <- intersect(DATES, names(answer$seasons))
  answer$seasons[dates] <- lapply(answer$seasons[dates], as.Date)
  structure(answer, class = "sc_estimates")
}

# The seasons that have an abundance. The row names are unique.
estimated <- function(x) {
  rows <- x$seasons[!is.na(x$seasons$abundance), ]
  if (!nrow(rows)) stop("No season has an abundance. See $warnings for why.", call. = FALSE)
  twice <- rows$label %in% rows$label[duplicated(rows$label)]
  rownames(rows) <- ifelse(twice, paste(rows$label, rows[["series"]], sep = "_"), rows$label)
  rows
}

# The matrix's row for each of those, since `seasons` may have been sorted or cut.
matrix_rows <- function(x) {
  key <- function(seasons, series) paste(seasons, series)
  rows <- estimated(x)
  own <- key(x$covariance$seasons, x$covariance[["series"]])
  found <- match(key(rows$season, rows[["series"]]), own)
  if (anyNA(found)) stop("$seasons has a season that the matrix lacks.", call. = FALSE)
  found
}

# chkDots() only warns, and vcov(fit, log = TRUE) would then give whales squared. R's own functions
# pass on the arguments that are `harmless`.
refuse_dots <- function(..., harmless = "complete") {
  names <- names(list(...))
  if (is.null(names)) names <- character(...length())
  if (length(stray <- setdiff(names, harmless))) {
    which <- if (nzchar(stray[1])) sprintf("`%s`", stray[1]) else "in that place"
    stop("There is no argument ", which, ". See ?sc_estimates.", call. = FALSE)
  }
}

coef.sc_estimates <- function(object, scale = c("natural", "log"), ...) {
  refuse_dots(...)
  rows <- estimated(object)
  values <- structure(rows$abundance, names = rownames(rows))
  if (match.arg(scale) == "log") log(values) else values
}

vcov.sc_estimates <- function(object, scale = c("natural", "log"), ...) {
  refuse_dots(...)
  labels <- rownames(estimated(object))
  values <- object$covariance[[if (match.arg(scale) == "log") "log_matrix" else "matrix"]]
  rows <- matrix_rows(object)
  structure(values[rows, rows, drop = FALSE], dimnames = list(labels, labels))
}

confint.sc_estimates <- function(object, parm, level = NULL, ...) {
  refuse_dots(...)
  rows <- estimated(object)
  limits <- as.matrix(rows[c("lower", "upper")])
  if (is.null(level)) {
    level <- object$options$confidence
  } else if (!isTRUE(all.equal(level, object$options$confidence))) {
    limits[] <- lognormal_limits(object, level)
  }
  colnames(limits) <- paste(signif(50 + c(-50, 50) * level, 6), "%")
  if (missing(parm)) limits else limits[parm, , drop = FALSE]
}

lognormal_limits <- function(x, level) {
  if (!is.numeric(level) || length(level) != 1 || !isTRUE(level > 0 && level < 1)) {
    stop("`level` must be one number between 0 and 1.", call. = FALSE)
  }
  rows <- estimated(x)
  at <- function(level) {
    factor <- exp(stats::qnorm((1 + level) / 2) * sqrt(log1p(rows$cv^2)))
    cbind(rows$abundance / factor, rows$abundance * factor)
  }
  if (!isTRUE(all.equal(at(x$options$confidence), cbind(rows$lower, rows$upper)))) {
    stop(
      "These intervals do not all follow from their CVs. For another level, call sc_estimate() ",
      "with confidence = ", level, ".",
      call. = FALSE
    )
  }
  at(level)
}

as.data.frame.sc_estimates <- function(x, row.names = NULL, optional = FALSE, ...) {
  refuse_dots(..., harmless = c("stringsAsFactors", "check.names", "fix.empty.names"))
  rows <- x$seasons
  first <- intersect(c("season", "label", "series", FIGURES), names(rows))
  plain <- names(rows)[!vapply(rows, is.list, NA)]
  as.data.frame(rows[union(first, plain)], row.names = row.names)
}

heading <- function(x) {
  method <- c(x[["options"]][["method"]], x[["method"]])
  made <- if (x$estimator == "record") "a record" else paste(x$estimator, "estimator")
  paste0(title_of(x), ": ", made, if (!is.null(method)) paste(", method", method))
}

title_of <- function(x) {
  title <- x$provenance[["title"]]
  paste0(if (is_text(title)) title else "Abundance", simulated_mark(x))
}

simulated_mark <- function(x) if ("simulated_data" %in% x$warnings$code) " (simulated data)"

# Which estimator each series of a record got, and why.
series_lines <- function(series) {
  if (is.null(series)) return(NULL)
  reasons <- ifelse(is.na(series$reason), "", paste(", because", series$reason))
  strwrap(paste0(series$name, ": ", series$estimator, reasons, "."), exdent = 2)
}

print_seasons <- function(x) {
  writeLines(c(heading(x), series_lines(x[["series"]]), ""))
  rows <- x$seasons
  shown <- data.frame(season = rows$label, lapply(rows[FIGURES], round))
  shown$cv <- sprintf("%.3f", rows$cv)
  shown$series <- rows[["series"]]
  print(shown, row.names = FALSE)
  level <- 100 * x$options$confidence
  cat(sprintf("\n`lower` and `upper` are the ends of the %g%% interval.\n", level))
}

print.sc_estimates <- function(x, ...) {
  chkDots(...)
  print_seasons(x)
  print_warning_codes(x$warnings)
  invisible(x)
}

summary.sc_estimates <- function(object, ...) {
  refuse_dots(..., harmless = c("maxsum", "digits"))
  found <- list(estimates = object)
  if (sum(!is.na(object$seasons$abundance)) > 1) {
    matrix <- vcov(object)
    between <- stats::cov2cor(matrix)[upper.tri(matrix)]
    found$correlations <- stats::quantile(between, c(0, 0.5, 1))
    names(found$correlations) <- c("least", "median", "most")
    found$cv_of_mean <- sqrt(sum(matrix)) / sum(coef(object))
    found$shares <- vapply(object$covariance[["shares"]], mean, 0)
  }
  structure(found, class = "summary.sc_estimates")
}

print.summary.sc_estimates <- function(x, ...) {
  chkDots(...)
  print_seasons(x$estimates)
  if (!is.null(x$correlations)) {
    cat("\nCorrelations between seasons:\n")
    print(round(x$correlations, 2))
    cat(sprintf("The mean of all seasons has a CV of %.3f.\n", x$cv_of_mean))
  }
  if (length(x$shares)) {
    cat("\nEach source's mean share of a season's variance:\n")
    print(round(x$shares, 2))
  }
  warnings <- vapply(by_code(x$estimates$warnings), describe_warnings, "")
  if (length(warnings)) writeLines(c("", "Warnings:", warnings))
  cat(sprintf("\nMade by shorecount %s.\n", x$estimates$provenance$version))
  invisible(x)
}

plot.sc_estimates <- function(x, ..., main = NULL, xlab = "Season (the year in which it starts)",
                              ylab = "Abundance", ylim = NULL, col = NULL, pch = 19) {
  rows <- estimated(x)
  names <- unique(rows[["series"]])
  series <- if (length(names)) match(rows$series, names) else 1
  if (is.null(col)) col <- grDevices::palette.colors(9)[c(1, 7, 6, 4, 2, 8, 3, 9)]
  col <- rep_len(col, max(series))
  # Two estimates of one season stand side by side.
  spread <- function(same) same + 0.25 * (seq_along(same) - (length(same) + 1) / 2)
  at <- stats::ave(as.double(rows$season), rows$season, FUN = spread)
  if (is.null(main)) main <- title_of(x)
  if (is.null(ylim)) ylim <- range(0, rows$lower, rows$upper)
  graphics::plot(
    at, rows$abundance, ...,
    main = main, xlab = xlab, ylab = ylab, ylim = ylim, col = col[series], pch = pch, xaxt = "n"
  )
  graphics::axis(1, unique(round(graphics::axTicks(1))))
  graphics::segments(at, rows$lower, at, rows$upper, col = col[series])
  if (length(names) > 1) graphics::legend("bottomright", names, col = col, pch = pch, bty = "n")
  invisible(x)
}
