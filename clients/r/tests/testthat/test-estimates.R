test_that("the methods agree with each other, and with the log-normal formulas", {
  fit <- small_fit()
  table <- as.data.frame(fit)
  expect_identical(names(coef(fit)), c("2001/02", "2002/03", "2003/04", "2004/05"))
  expect_identical(dimnames(vcov(fit)), rep(list(table$label), 2))
  expect_equal(unname(sqrt(diag(vcov(fit)))), table$se)
  expect_equal(coef(fit, "log"), log(coef(fit)))
  expect_equal(vcov(fit, "log"), log1p(vcov(fit) / outer(coef(fit), coef(fit))))
  expect_false(any(vapply(table, is.list, NA)))
  expect_equal(confint(fit)[, "2.5 %"], setNames(table$lower, table$label))
  expect_error(vcov(fit, log = TRUE), "no argument `log`")
  expect_error(as.data.frame(fit, scale = "log"), "no argument `scale`")
  expect_identical(data.frame(fit), table)
})

test_that("an interval at another level is the one that the service gives", {
  fit <- small_fit()
  other <- quietly(sc_estimate("small", covariance = "joint", confidence = 0.8))
  expect_equal(confint(fit, level = 0.8), confint(other))
  expect_identical(dimnames(confint(other, 2)), list("2002/03", c("10 %", "90 %")))
})

test_that("a result prints, summarises and plots", {
  fit <- small_fit()
  expect_output(print(fit), sprintf("simulated data.*2004/05 +%.0f .*95%%", coef(fit)[4]))
  expect_equal(summary(fit)$cv_of_mean, sqrt(mean(vcov(fit))) / mean(coef(fit)))
  expect_equal(sum(summary(fit)$shares), 1)
  expect_output(print(summary(fit)), "Correlations between seasons.*few_ratio_seasons")
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  plot(fit, main = "Another title")
  expect_gte(graphics::par("usr")[4], max(confint(fit)))
})

test_that("a season with no abundance is left out, and one season still has a matrix", {
  tables <- lapply(survey_tables(), function(table) {
    if (is.null(table[["season"]])) table else table[table$season %in% c(2001, 2004), ]
  })
  fit <- quietly(sc_estimate(tables))
  expect_identical(is.na(as.data.frame(fit)$abundance), c(TRUE, FALSE))
  expect_identical(dimnames(vcov(fit)), list("2004/05", "2004/05"))
  expect_identical(rownames(confint(fit)), names(coef(fit)))
  expect_output(print(summary(fit)), "2001/02 +NA")
})

test_that("the census has the same methods, and keeps to its own intervals", {
  survey_folder()
  fit <- quietly(sc_estimate("small", estimator = "census"))
  expect_equal(unname(sqrt(diag(vcov(fit)))), as.data.frame(fit)$se)
  expect_equal(rowMeans(confint(fit)), coef(fit))
  expect_error(confint(fit, level = 0.9), "confidence = 0.9")
  expect_output(print(summary(fit)), "census estimator")
})

test_that("the N-mixture model has the same methods, and a record keeps its posterior's figures", {
  survey_folder()
  fit <- quietly(sc_estimate("demo-shifts", estimator = "n-mixture", draws = 400))
  expect_equal(unname(sqrt(diag(vcov(fit)))), as.data.frame(fit)$se)
  expect_output(print(summary(fit)), "n-mixture estimator")
  record <- quietly(sc_record(shifts = fit))
  expect_identical(confint(record), confint(fit))
  expect_identical(vcov(record, "log"), vcov(fit, "log"))
  expect_s3_class(as.data.frame(fit)$median_date, "Date")
  expect_identical(record$seasons[DATES], fit$seasons[DATES])
  expect_equal(record$series$night_cv, 0.03625 / 1.0875)
})

test_that("a report is written, and never over a file unasked", {
  survey_folder()
  page <- sc_report("small", tempfile(fileext = ".html"), estimator = "census")
  expect_match(paste(readLines(page, warn = FALSE), collapse = ""), "Reilly.*</html>")
  expect_error(sc_report("small", page), "overwrite = TRUE")
})

test_that("a named vector is a group of options, or else the one value that it holds", {
  survey_folder()
  options <- function(...) quietly(sc_estimate("small", ...))$options
  given <- options(night = c(factor = 1.1, se = 0.04), confidence = c(high = 0.9))
  expect_equal(given$night, list(factor = 1.1, se = 0.04))
  expect_equal(given$confidence, 0.9)
  step <- function(x, ...) quietly(sc_step(x, "screening", ...))
  document <- step(step("small", night = c(factor = 1.2)), night = c(se = 0))
  expect_equal(document$options$night, list(factor = 1.2, se = 0))
  expect_error(options(night = c(se = 0), night.se = 1), "`night.se` is given twice")
  expect_error(options(estimator = "censos"), "one of: double-count, ")
})
