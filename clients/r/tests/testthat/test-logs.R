made_up_log <- function(date, size) {
  c(
    paste("1 P", date, "07:30:00 AAA BBB N"),
    paste("2 S", date, "07:52:10 1 262 1.68 1", size, "AAA BBB 2 3 South"),
    paste("3 E", date, "09:00:00")
  )
}

# Two logs, one of them in UTF-16, and a large file of another kind.
made_up_clone <- function() {
  survey_folder()
  folder <- tempfile()
  dir.create(file.path(folder, "Data/2031"), recursive = TRUE)
  writeLines(made_up_log("01/10/2031", 2), file.path(folder, "Data/2031/first.dat"))
  text <- paste0("\ufeff", paste(made_up_log("01/11/2031", 5), collapse = "\r\n"))
  wide <- iconv(text, "UTF-8", "UTF-16LE", toRaw = TRUE)[[1]]
  writeBin(wide, file.path(folder, "Data/2031/second"))
  writeBin(as.raw(rep(0:255, 4000)), file.path(folder, "model.RData"))
  folder
}

test_that("logs are found at any depth, and are a survey", {
  clone <- made_up_clone()
  logs <- quietly(sc_import_logs(clone))
  expect_equal(logs$tables$sightings$pod_size, c(2, 5))
  expect_true("model.RData" %in% logs$notes$file)
  expect_lt(length(log_bytes(file.path(clone, "model.RData"))), 100)
  expect_output(print(logs), "Field logs of 1 season.*sightings +2")
  expect_identical(quietly(sc_validate(logs))$rows[["sightings"]], 2L)
  expect_identical(nrow(quietly(sc_step(logs, "screening"))$tables$sightings), 2L)
})

test_that("the choice of logs and stations takes effect", {
  clone <- made_up_clone()
  pods <- function(...) quietly(sc_import_logs(clone, ...))$tables$sightings
  expect_equal(pods(exclude = "first*")$pod_size, 5)
  expect_identical(pods(stations = c(second = "secondary"))$station, c("primary", "secondary"))
  expect_error(pods(station = "secundary"), "station")
  expect_error(pods(stations = "secondary"), "needs patterns")
  expect_error(sc_import_logs("no/such/clone"), "no file or folder")
})

test_that("the drones' pods become the calibration, from a clone, a zip or the file", {
  clone <- made_up_clone()
  dir.create(flown <- tempfile())
  expect_error(sc_import_logs(clone, flown), "GROUPS_BEST.csv, which is not in")
  file <- file.path(flown, "GROUPS_BEST.csv")
  writeLines(c("SIGHTING_ID,Group_Size,GROUP_SIZE_LAST", "2031-01-10_1,4,2"), file)
  write_zip(file, "data/GROUPS_BEST.csv", zip <- tempfile())
  for (drones in c(flown, file, zip)) {
    expect_equal(quietly(sc_import_logs(clone, drones))$tables$calibration$true_size, 4)
  }
  writeLines(c("SIGHTING_ID,GROUP_SIZE_LAST", "2031-01-10_1,2"), file)
  expect_error(sc_import_logs(clone, flown), "Group_Size")
})
