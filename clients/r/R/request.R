# Sending a request to the service.

RETRIES <- 5
LONGEST_WAIT <- 60 # seconds

# The answer as R's values. Its warnings are raised, but for those that the request passed on.
ask <- function(path, body, url, token) {
  answer <- from_json(send(path, body, url, token, starts = "{"))
  if ("warnings" %in% names(answer)) {
    answer$warnings <- as_warnings(answer$warnings)
    raise_warnings(answer$warnings, known = as_warnings(body[["warnings"]]))
  }
  answer
}

# The bytes of the answer, which `starts` as JSON or as HTML does. With no body it is a GET.
send <- function(path, body, url, token, starts) {
  if (is.null(url)) url <- Sys.getenv("SHORECOUNT_URL")
  if (identical(url, "")) url <- "http://127.0.0.1:8000"
  if (is.null(token)) token <- Sys.getenv("SHORECOUNT_TOKEN")
  if (!is_text(url) || !grepl("^https?://", url)) {
    stop("`url` must be one address that starts with http:// or https://.", call. = FALSE)
  }
  if (!is_text(token) || grepl("[[:cntrl:]]", token)) {
    stop("`token` must be one line of text.", call. = FALSE)
  }
  body <- with_groups(body, group_names(url, token))
  scratch <- tempfile()
  dir.create(scratch)
  on.exit(unlink(scratch, recursive = TRUE))
  handle <- request_handle(body, token, scratch)
  for (retries_left in RETRIES:0) {
    response <- tryCatch(
      curl::curl_fetch_memory(paste0(sub("/+$", "", url), path), handle),
      error = function(cause) raise_unreachable(url, cause)
    )
    wait <- retry_after(response)
    if (is.na(wait) || !retries_left) break
    message(sprintf("The service is busy. Trying again in %.0f s.", wait))
    Sys.sleep(wait)
  }
  is_answer <- response$status_code == 200 && identical(response$content[1], charToRaw(starts))
  if (!is_answer) raise_problem(response, url)
  response$content
}

is_text <- function(x) is.character(x) && length(x) == 1 && !is.na(x)

request_handle <- function(body, token, scratch) {
  # A redirect would drop the body. The service limits a computation's time, so curl need not.
  handle <- curl::new_handle(followlocation = FALSE, low_speed_time = 0)
  headers <- c(list(Expect = ""), if (nzchar(token)) list(Authorization = paste("Bearer", token)))
  if (!is.null(body[["files"]])) {
    files <- lapply(body[["files"]], upload, scratch)
    fields <- lapply(body[names(body) != "files"], function(each) charToRaw(to_json(each)))
    curl::handle_setform(handle, .list = c(files, fields))
  } else if (!is.null(body)) {
    headers[["Content-Type"]] <- "application/json"
    curl::handle_setopt(handle, copypostfields = charToRaw(to_json(body)))
  }
  curl::handle_setheaders(handle, .list = headers)
}

upload <- function(path, scratch) {
  if (!dir.exists(path)) return(curl::form_file(path))
  zip <- tempfile("survey", scratch, ".zip")
  zip_folder(path, zip)
  curl::form_file(zip)
}

# Seconds to wait before trying again. NA where that would not help.
retry_after <- function(response) {
  given <- curl::parse_headers_list(response$headers)[["retry-after"]]
  if (response$status_code != 503 || is.null(given)) return(NA)
  seconds <- if (grepl("^[0-9]+$", given)) {
    as.numeric(given)
  } else {
    as.numeric(curl::parse_date(given)) - as.numeric(Sys.time())
  }
  if (is.na(seconds) || seconds > LONGEST_WAIT) NA else max(seconds, 0)
}
