# A survey from NOAA's daily field logs.

DRONE_FILE <- "GROUPS_BEST.csv"

sc_import_logs <- function(path, drones = NULL, station = NULL, stations = NULL, exclude = NULL,
                           url = NULL, token = NULL) {
  check_exists(path, "path")
  if (!is_named(stations)) {
    stop('`stations` needs patterns as its names, as in c("ST*" = "secondary").', call. = FALSE)
  }
  if (dir.exists(path)) {
    zip <- tempfile("logs", fileext = ".zip")
    on.exit(unlink(zip))
    zip_logs(path, zip)
    path <- zip
  }
  request <- list(files = c(logs = unname(path)), station = station)
  if (length(stations)) request$stations <- as.list(stations)
  if (length(exclude)) request$exclude <- as.list(unname(exclude))
  if (!is.null(drones)) request$drones <- drone_files(drones)
  answer <- ask("/v1/import/granite-canyon", Filter(length, request), url, token)
  answer$notes <- with_columns(answer$notes, data.frame(
    code = character(), file = character(), line = integer(), message = character()
  ))
  structure(answer, class = "sc_logs")
}

print.sc_logs <- function(x, ...) {
  chkDots(...)
  count <- length(unique(x$tables$effort$season))
  cat("Field logs of", count, ngettext(count, "season.\n", "seasons.\n"))
  print(data.frame(table = names(x$tables), rows = vapply(x$tables, NROW, 0L)), row.names = FALSE)
  if (nrow(x$notes)) cat("$notes gives the file and line of all that was skipped or mended.\n")
  print_warning_codes(x$warnings)
  invisible(x)
}

check_exists <- function(path, argument) {
  if (!is_text(path)) stop(sprintf("`%s` must be one path.", argument), call. = FALSE)
  if (!file.exists(path)) stop(sprintf("There is no file or folder `%s`.", path), call. = FALSE)
}

zip_logs <- function(folder, zip) {
  names <- list.files(folder, recursive = TRUE)
  if (!length(names)) stop(sprintf("The folder `%s` holds no files.", folder), call. = FALSE)
  write_zip(paste(folder, names, sep = "/"), names, zip, read = log_bytes)
}

# A clone also holds large files of other kinds. Of one with no event's code and date near its
# start, only enough is sent for the service to note that it is no log.
log_bytes <- function(path) {
  start <- readBin(path, "raw", 2^15)
  event <- "[A-Za-z][^A-Za-z0-9]+[0-9]{1,4}[/.-][0-9]{1,2}[/.-][0-9]{2}"
  may_be_log <- grepl(event, rawToChar(start[start != 0]), perl = TRUE, useBytes = TRUE)
  if (may_be_log) read_bytes(path) else utils::head(start, 64)
}

# The text of the drones' table by its name, from a clone, a zip of one, or the file itself.
drone_files <- function(path) {
  check_exists(path, "drones")
  is_wanted <- function(names) tolower(basename(names)) == tolower(DRONE_FILE)
  if (dir.exists(path)) {
    names <- Filter(is_wanted, list.files(path, recursive = TRUE))
    contents <- lapply(file.path(path, names), read_bytes)
  } else if (identical(readBin(path, "raw", 4), zip_mark(3, 4))) {
    listed <- utils::unzip(path, list = TRUE)
    listed <- listed[is_wanted(listed$Name), ]
    names <- listed$Name
    contents <- Map(zip_member, path, names, listed$Length)
  } else {
    names <- basename(path)
    contents <- list(read_bytes(path))
  }
  if (!length(names)) {
    stop(
      "The drone data are read from ", DRONE_FILE, ", which is not in `", path,
      "`. A clone of GrayWhale_GroupSize_UAS has it in the folder data.",
      call. = FALSE
    )
  }
  stats::setNames(lapply(contents, file_text), names)
}
