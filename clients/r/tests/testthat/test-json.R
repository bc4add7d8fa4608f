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

test_that("a span since midnight is a time of day, in whatever class", {
  # As lubridate defines them.
  slots <- sapply(c("year", "month", "day", "hour", "minute"), function(unit) "numeric")
  here <- environment()
  period <- methods::setClass("Period", contains = "numeric", slots = slots, where = here)
  duration <- methods::setClass("Duration", contains = "numeric", where = here)
  none <- c(0, NA)
  for (time in list(
    period(c(29, NA), year = none, month = none, day = none, hour = c(8, NA), minute = c(15, NA)),
    duration(c(29729, NA)),
    as.difftime(c(29729 / 3600, NA), units = "hours"),
    as.difftime(c("08:15:29", NA)),
    structure(c(29729 / 86400, NA), class = "times")
  )) {
    table <- data.frame(row = 1:2)
    table$time <- time
    expect_identical(to_json(table), '[{"row":1,"time":"08:15:29.000000"},{"row":2,"time":null}]')
  }
})

test_that("unmarked text is read if it is UTF-8, in any locale, and otherwise refused", {
  before <- Sys.getlocale("LC_CTYPE")
  on.exit(Sys.setlocale("LC_CTYPE", before))
  name <- function(...) rawToChar(as.raw(c(0x4a, 0x6f, 0x73, ...)))
  for (locale in c("C", if (l10n_info()[["UTF-8"]]) before)) {
    Sys.setlocale("LC_CTYPE", locale)
    sent <- to_json(data.frame(observer = factor(name(0xc3, 0xa9))))
    expect_identical(charToRaw(sent), charToRaw('[{"observer":"Jos\u00e9"}]'))
    latin <- data.frame(observer = c("Ann", name(0xe9)))
    expect_error(to_json(latin), "encoding .* not known .row 2, column observer")
  }
})
