YEARS <- 2001:2004
SIZES <- c(12000, 18000, 19000, 20000)
ERRORS <- c(3600, 1000, 1000, 1000)
LABELS <- c("2001/02", "2002/03", "2003/04", "2004/05")

labelled <- function(rows = LABELS, columns = rows) {
  structure(diag(ERRORS^2), dimnames = list(rows, columns))
}

test_that("labels in any order give each season its own error", {
  survey_folder()
  rate <- coef(lm(log(SIZES) ~ YEARS, weights = 1 / log1p((ERRORS / SIZES)^2)))[[2]]
  newest_first <- function(x) list(seasons = rev(YEARS), estimates = rev(SIZES), matrix = x)
  for (given in list(
    newest_first(labelled()),
    newest_first(labelled(YEARS, NULL)),
    newest_first(data.frame(labelled(NULL, LABELS))),
    newest_first(labelled()[c(3, 1, 4, 2), 4:1]),
    list(seasons = rev(YEARS), estimates = setNames(SIZES, LABELS), matrix = labelled()),
    list(seasons = rev(YEARS), estimates = t(setNames(SIZES, LABELS)), matrix = labelled()),
    list(estimates = data.frame(SIZES, row.names = LABELS), matrix = labelled()[4:1, 4:1]),
    list(seasons = YEARS, estimates = SIZES, matrix = as.data.frame(diag(ERRORS^2)))
  )) {
    expect_equal(quietly(sc_trend(given))$gls$rate, rate)
    expect_equal(quietly(sc_record(theirs = c(given, night_cv = 0)))$seasons$se, ERRORS)
  }
})

test_that("labels that cannot be matched are refused", {
  survey_folder()
  trend <- function(matrix) sc_trend(list(seasons = YEARS, estimates = SIZES, matrix = matrix))
  expect_error(trend(labelled(1991:1994)), "row_labels")
  expect_error(trend(labelled(NULL, letters[1:4])), "column_labels")
  expect_error(trend(as.data.frame(diag(ERRORS^2))[4:1, 4:1]), "_labels")
})

test_that("a result whose seasons were sorted or cut keeps each with its own row of the matrix", {
  fit <- sorted <- small_fit()
  sorted$seasons <- fit$seasons[4:2, ]
  expect_identical(vcov(sorted), vcov(fit)[4:2, 4:2])
  expect_equal(quietly(sc_trend(sorted))$gls, quietly(sc_trend(fit, first_season = "2002/03"))$gls)
})
