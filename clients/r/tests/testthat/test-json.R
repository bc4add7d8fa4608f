round_trip <- function(x) from_json(charToRaw(enc2utf8(to_json(x))))

test_that("numbers keep every bit, whatever the options for printing them", {
  before <- options(OutDec = ",", digits = 3, scipen = -5)
  on.exit(options(before))
  set.seed(1)
  x <- c(0.1 + 0.2, 1 / 3, 2^53, 1e5, -1e-300, exp(rnorm(1000, sd = 30)))
  expect_identical(round_trip(x), x)
})

test_that("a time goes as its clock shows it, in any zone and to the microsecond", {
  for (zone in c("", "UTC", "America/Los_Angeles", "Asia/Kathmandu")) {
    time <- as.POSIXct(c("2007-01-10 09:15:00.1", "2007-01-10 23:59:59.999", NA), tz = zone)
    shown <- '["2007-01-10T09:15:00.100000","2007-01-10T23:59:59.999000",null]'
    expect_identical(to_json(time), shown)
    expect_identical(to_json(as.POSIXlt(time)), shown)
  }
  nearly <- as.POSIXct("2007-01-11", tz = "UTC") - 3e-7
  expect_identical(to_json(nearly), '"2007-01-11T00:00:00.000000"')
})

test_that("dates, times of day and factors go as they print", {
  expect_identical(to_json(as.Date(c("2007-01-10", NA))), '["2007-01-10",null]')
  hms <- structure(c(33300.5, NA), units = "secs", class = c("hms", "difftime"))
  expect_identical(to_json(hms), '["09:15:00.500000",null]')
  expect_identical(to_json(factor(c(10, 2, NA))), '["10","2",null]')
})

test_that("text survives, and the name NA stays apart from a missing one", {
  latin <- iconv("Jos\u00e9", "UTF-8", "latin1")
  x <- c("NA", NA, 'a "b" \\ c', "two\nlines\t", latin, "")
  expect_equal(round_trip(x), x)
  expect_identical(round_trip(data.frame(observer = c("NA", NA)))$observer, c("NA", NA))
})

test_that("what is read is written back the same", {
  for (text in c(
    '{"a":[[1]],"b":[[1,2],[3,4]],"c":[],"d":{},"e":null,"f":[1.5,null]}',
    '[{"x":1,"y":{"z":[1,2]},"m":[[1,2]]},{"x":null,"y":null,"m":[]}]',
    '[{"one":true}]'
  )) {
    expect_identical(to_json(from_json(charToRaw(text))), text)
  }
})

test_that("what cannot be sent without a guess is refused", {
  expect_error(to_json(data.frame(a = 1, a = 2, check.names = FALSE)), "`a` is given twice")
  expect_error(to_json(data.frame(a = 1:2, b = I(diag(2)))), "`b` must hold one value")
})
