LATE <- list(
  seasons = c(2004, 2006), estimates = log(c(3300, 3400)), scale = "log", night_cv = 0.02,
  matrix = data.frame(V1 = c(0.004, 0.002), V2 = c(0.002, 0.005))
)

test_that("the trend is generalised least squares on the log scale", {
  fit <- small_fit()
  design <- cbind(1, 2001:2004 - 2001)
  weights <- solve(vcov(fit, "log"))
  line <- solve(t(design) %*% weights %*% design, t(design) %*% weights %*% coef(fit, "log"))
  trend <- sc_trend(fit)
  expect_equal(trend$gls$rate, line[2])
  expect_output(print(trend), sprintf("%+.2f%%", 100 * (exp(line[2]) - 1)), fixed = TRUE)
  expect_equal(quietly(sc_trend(fit, first_season = 2003))$seasons, 2003:2004)
  two <- quietly(sc_trend(LATE[names(LATE) != "night_cv"]))
  expect_equal(two$gls$rate, log(3400 / 3300) / 2)
  expect_output(print(two), "Change a year")
})

test_that("a record keeps each matrix, and the series share the night factor's error", {
  fit <- small_fit()
  record <- quietly(sc_record(early = fit, late = LATE))
  early <- c("2001/02", "2002/03", "2003/04", "2004/05_early")
  expect_equal(unname(vcov(record)[early, early]), unname(vcov(fit)))
  expect_equal(vcov(record, "log")["2001/02", "2006/07"], 0.02 * 0.0338 / 1.0817)
  expect_identical(unname(confint(record)[early, ]), unname(confint(fit)))
  expect_output(print(record), "simulated data.*late.*95%")
  expect_error(sc_pbr(record, 0.062, 1, season = 2004), "one of: 2004/05_early, 2004/05_late[.]")
  expect_true(quietly(sc_trend(record, series_levels = TRUE))$options$series_levels)
})

test_that("a record takes a survey, and refuses a matrix that shares no night error", {
  fit <- small_fit()
  record <- quietly(sc_record(early = list(dataset = "small", last_season = 2003), late = LATE))
  expect_equal(coef(record)[1:3], coef(fit)[1:3])
  fit$options$covariance <- "printed"
  expect_error(sc_record(early = fit, late = LATE), 'covariance = "joint"')
  expect_error(sc_record(fit, LATE), "Give each series a name")
})

test_that("removal is that of the latest season, or of a number", {
  fit <- small_fit()
  # Laake et al. (2009) estimate 19,126 whales, with a CV of 0.071.
  n_min <- 19126 / exp(0.842 * sqrt(log(1 + 0.071^2)))
  expect_equal(sc_pbr(19126, 0.062, 0.5, cv = 0.071)$pbr, n_min * 0.031 * 0.5)
  expect_identical(sc_pbr(fit, 0.062, 1)$abundance, coef(fit)[["2004/05"]])
  expect_identical(sc_pbr(fit, 0.062, 1, season = 2002), sc_pbr(fit, 0.062, 1, season = "2002/03"))
  expect_error(sc_pbr(19126, 0.062, 1), "its `cv`")
})

test_that("a record reads two files in the form of NOAA's", {
  survey_folder()
  files <- list(means_log = tempfile(), var_cov = tempfile())
  labels <- c("2021/2022", "2022/2023")
  write.table(data.frame(Season = labels, mean = c(9.7, 9.6), median = c(9.69, 9.59)), files[[1]])
  write.table(matrix(c(3, 2, 2, 4) / 1000, 2, dimnames = list(labels, labels)), files[[2]])
  record <- quietly(sc_record(made_up = files))
  expect_equal(coef(record, "log"), c("2021/22" = 9.69, "2022/23" = 9.59))
  expect_equal(vcov(record, "log")[2, ], c("2021/22" = 0.002, "2022/23" = 0.004))
})

test_that("a record takes a survey in any form, and a method for it", {
  wanted <- quietly(sc_estimate(survey_folder(), method = "revised"))
  record <- quietly(sc_record(ours = survey_folder(), method = "revised"))
  expect_equal(vcov(record), vcov(wanted))
  expect_identical(record$seasons$median_date, wanted$seasons$median_date)
  expect_output(print(record), "simulated data.*method revised\nours: double-count, because")
  census <- list(survey = survey_tables(), estimator = "census", first_season = 2004)
  expect_identical(quietly(sc_record(ours = census))$series$estimator, "census")
  shifts <- list(survey = "demo-shifts", options = list(draws = 1))
  expect_error(sc_record(ours = shifts), "draws: Must be")
  expect_error(sc_record(ours = "small", method = "poled"), "method")
  expect_error(sc_record(ours = "small", metod = "pooled"), "metod")
})

test_that("the report of a pooled result says that the method is not reviewed", {
  is_told <- function(fit) {
    page <- readLines(sc_report(quietly(sc_record(ours = fit)), tempfile()), warn = FALSE)
    any(grepl("has not been reviewed", page))
  }
  expect_true(is_told(quietly(sc_estimate(survey_folder(), method = "pooled"))))
  expect_false(is_told(small_fit()))
})

test_that("a record's report has its constants and spans", {
  record <- quietly(sc_record(early = small_fit(), late = LATE))
  page <- function(...) {
    paste(readLines(sc_report(record, tempfile(), ...), warn = FALSE), collapse = "")
  }
  span <- list(name = "Warm years", first_year = 2003, last_year = 2004)
  removal <- sc_pbr(record, 0.062, 0.5)
  shown <- page(r_max = 0.062, recovery_factor = 0.5, spans = data.frame(span))
  expect_match(shown, "Warm years")
  expect_match(shown, format(round(removal$n_min), big.mark = ","))
  expect_identical(record_report_request(record, spans = span)$report$spans, list(span))
  expect_error(page(rmax = 0.062), "rmax")
  expect_error(page(estimator = "census"), "takes no `estimator`")
  expect_error(sc_report(small_fit(), tempfile()), "sc_record")
  record$seasons$abundance[1] <- 1
  expect_error(page(), "has been edited")
})
