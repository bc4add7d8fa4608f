# Most tests need a service, and a simulated survey that it holds as the dataset "small". The
# project's own suite starts one, and says in these variables where they are.
survey_folder <- function() {
  folder <- Sys.getenv("R_SHORECOUNT_TEST_SURVEY")
  skip_if(folder == "" || Sys.getenv("SHORECOUNT_URL") == "", "needs a service and its survey")
  folder
}

survey_tables <- function() {
  paths <- list.files(survey_folder(), "[.]csv$", full.names = TRUE)
  setNames(lapply(paths, read.csv), sub("[.]csv$", "", basename(paths)))
}

quietly <- function(result) suppressWarnings(result, classes = "shorecount_warning")

kept <- new.env()

small_fit <- function() {
  folder <- survey_folder()
  if (is.null(kept$fit)) kept$fit <- quietly(sc_estimate(folder, covariance = "joint"))
  kept$fit
}

one_watch <- function(start = "2007-01-10 08:00", end = "2007-01-10 11:00",
                      time = "2007-01-10 09:15", ...) {
  survey_folder()
  list(
    effort = data.frame(season = 2006, start = start, end = end, visibility = 2, beaufort = 1),
    sightings = data.frame(season = 2006, time = time, pod_size = 2, ...)
  )
}

# The tables as the service read them.
as_read <- function(tables) quietly(sc_step(tables, "screening"))$tables

raised <- function(result) {
  found <- list()
  withCallingHandlers(result, warning = function(each) {
    found[[length(found) + 1]] <<- each
    invokeRestart("muffleWarning")
  })
  found
}
