# The result of every estimator and of a record, with the methods of a fitted model.

FIGURES <- c("abundance", "se", "cv", "lower", "upper")

new_estimates <- function(answer, estimator) {
  answer$estimator <- estimator
  answer$seasons[FIGURES] <- lapply(answer$seasons[FIGURES], as.double)
  structure(answer, class = "sc_estimates")
}

# The seasons that have an abundance, in the order of the matrix. The row names are unique.
estimated <- function(x) {
  rows <- x$seasons[!is.na(x$seasons$abundance), ]
  if (!nrow(rows)) stop("No season has an abundance. See $warnings for why.", call. = FALSE)
  twice <- rows$label %in% rows$label[duplicated(rows$label)]
  rownames(rows) <- ifelse(twice, paste(rows$label, rows[["series"]], sep = "_"), rows$label)
  rows
}

coef.sc_estimates <- function(object, scale = c("natural", "log"), ...) {
  chkDots(...)
  rows <- estimated(object)
  values <- structure(rows$abundance, names = rownames(rows))
  if (match.arg(scale) == "log") log(values) else values
}

vcov.sc_estimates <- function(object, scale = c("natural", "log"), ...) {
  chkDots(...)
  labels <- rownames(estimated(object))
  values <- object$covariance[[if (match.arg(scale) == "log") "log_matrix" else "matrix"]]
  structure(values, dimnames = list(labels, labels))
}

confint.sc_estimates <- function(object, parm, level = NULL, ...) {
  chkDots(...)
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
  if (x$estimator != "double-count") {
    stop(
      "These intervals do not all follow from their CVs. For another level, call sc_estimate() ",
      "with confidence = ", level, ".",
      call. = FALSE
    )
  }
  rows <- estimated(x)
  factor <- exp(stats::qnorm((1 + level) / 2) * sqrt(log1p(rows$cv^2)))
  cbind(rows$abundance / factor, rows$abundance * factor)
}

as.data.frame.sc_estimates <- function(x, row.names = NULL, optional = FALSE, ...) {
  rows <- x$seasons
  first <- intersect(c("season", "label", "series", FIGURES), names(rows))
  plain <- names(rows)[!vapply(rows, is.list, NA)]
  as.data.frame(rows[union(first, plain)], row.names = row.names)
}

heading <- function(x) {
  method <- x[["options"]][["method"]]
  made <- if (x$estimator == "record") "a record" else paste(x$estimator, "estimator")
  paste0(title_of(x), ": ", made, if (!is.null(method)) paste(", method", method))
}

title_of <- function(x) {
  title <- x$provenance[["title"]]
  is_simulated <- "simulated_data" %in% x$warnings$code
  paste0(if (is_text(title)) title else "Abundance", if (is_simulated) " (simulated data)")
}

print_seasons <- function(x) {
  cat(heading(x), "\n\n", sep = "")
  rows <- x$seasons
  shown <- data.frame(season = rows$label, lapply(rows[FIGURES], round))
  shown$cv <- sprintf("%.3f", rows$cv)
  shown$series <- rows[["series"]]
  print(shown, row.names = FALSE)
  level <- 100 * x$options$confidence
  cat(sprintf("\n`lower` and `upper` are the ends of the %g%% interval.\n", level))
}

print.sc_estimates <- function(x, ...) {
  print_seasons(x)
  print_warning_codes(x$warnings)
  invisible(x)
}

summary.sc_estimates <- function(object, ...) {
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
