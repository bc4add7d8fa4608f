test_that("a dataset, a folder, files and data frames are one survey", {
  folder <- survey_folder()
  digest <- function(x) quietly(sc_validate(x))$input_sha256
  wanted <- digest("small")
  expect_identical(digest(folder), wanted)
  expect_identical(digest(list.files(folder, "[.]csv$", full.names = TRUE)), wanted)
  expect_identical(digest(paste0(folder, ".xlsx")), wanted)
  expect_identical(digest(survey_tables()), wanted)
})

test_that("a simulated folder is called simulated", {
  checked <- quietly(sc_validate(survey_folder()))
  expect_true("simulated_data" %in% checked$warnings$code)
  expect_identical(checked$rows[["effort"]], nrow(survey_tables()$effort))
  expect_output(print(checked), "no faults, and hold 4 seasons")
})

test_that("tibbles, factors and times in a far zone change nothing", {
  skip_if_not_installed("tibble")
  tables <- lapply(survey_tables(), function(table) {
    for (name in intersect(names(table), c("start", "end", "time"))) {
      table[[name]] <- as.POSIXct(sub("T", " ", table[[name]]), "Pacific/Auckland")
    }
    # readxl gives a date as a time at midnight.
    if ("migration_start" %in% names(table)) {
      table$migration_start <- as.POSIXct(table$migration_start, "UTC")
    }
    labels <- vapply(table, is.character, NA) | names(table) %in% c("season", "pod_size")
    table[labels] <- lapply(table[labels], factor)
    tibble::as_tibble(table)
  })
  expect_identical(quietly(sc_validate(tables))$input_sha256, small_fit()$provenance$input_sha256)
})

test_that("tables of one row, with gaps and an observer called NA, arrive whole", {
  time <- as.POSIXct("2007-01-10 09:15:00.25", "America/Los_Angeles")
  read <- as_read(one_watch(time = time, observer = "NA", distance_km = 1 / 3, solo = NA))
  expect_identical(read$sightings$time, "2007-01-10T09:15:00.250000")
  expect_identical(read$sightings$observer, "NA")
  expect_identical(read$sightings$distance_km, 1 / 3)
})

test_that("a mapping gives the user's own names, for data frames and for files", {
  tables <- one_watch()
  wanted <- sc_validate(tables)$input_sha256
  names(tables$sightings)[3] <- "Grp"
  mapping <- c(sightings.Grp = "pod_size")
  expect_identical(sc_validate(tables, mapping)$input_sha256, wanted)
  folder <- tempfile()
  dir.create(folder)
  for (name in names(tables)) write.csv(tables[[name]], file.path(folder, paste0(name, ".csv")))
  expect_identical(sc_validate(folder, mapping)$input_sha256, wanted)
})

test_that("a folder's zip holds its files as they are", {
  folder <- tempfile()
  dir.create(folder)
  writeLines(rep("1,2,3", 1000), file.path(folder, "effort.csv"))
  file.create(file.path(folder, c("empty.txt", "photo.jpg", "~$open.xlsx")))
  zip <- tempfile()
  zip_folder(folder, zip)
  paths <- utils::unzip(zip, exdir = tempfile())
  expect_identical(basename(paths), c("effort.csv", "empty.txt"))
  expect_identical(readLines(paths[1]), rep("1,2,3", 1000))
})

test_that("what is no survey is refused before anything is sent", {
  expect_error(survey_fields(data.frame(a = 1)), "named list of data frames")
  expect_error(survey_fields(list(data.frame(a = 1))), "named list of data frames")
  expect_error(survey_fields("no/such/folder"), "no file or folder `no/such/folder`")
  expect_error(survey_fields("counts.xlsx"), "no file or folder")
  expect_error(given_options("revised"), "needs a name")
  expect_identical(
    given_options(night.se = 0, night = list(factor = 1)), list(night = list(se = 0, factor = 1))
  )
})

test_that("a folder's zip is read where the folder has no survey of its own", {
  digest <- function(x) quietly(sc_validate(x))$input_sha256
  dir.create(folder <- tempfile())
  zip_folder(survey_folder(), file.path(folder, "survey.zip"))
  writeLines("Notes", file.path(folder, "README.txt"))
  expect_identical(digest(folder), digest("small"))
  tables <- one_watch()
  for (name in names(tables)) {
    write.csv(tables[[name]], file.path(folder, paste0(name, ".csv")), row.names = FALSE)
  }
  expect_identical(digest(folder), digest(tables))
})
