# A folder goes to the service as a zip, so that it is read by the command line's rules.
# utils::zip() needs a program that many machines lack.

SURVEY_FILES <- "[.](csv|tsv|tab|txt|xls[xm]?|ods|json|gz|rda|rds)$"

zip_folder <- function(folder, zip) {
  names <- survey_files(folder)
  if (!length(names)) stop(sprintf("The folder `%s` holds no tables.", folder), call. = FALSE)
  write_zip(file.path(folder, names), names, zip)
}

survey_files <- function(folder, pattern = SURVEY_FILES) {
  names <- list.files(folder, pattern, ignore.case = TRUE)
  names[!dir.exists(file.path(folder, names)) & !startsWith(names, "~$")]
}

write_zip <- function(paths, names, zip, read = read_bytes) {
  entries <- directory <- vector("list", length(paths))
  size <- 0
  for (i in seq_along(paths)) {
    name <- charToRaw(lenient_utf8(names[i]))
    bytes <- read(paths[i])
    file <- deflate(bytes)
    # Version 2.0, UTF-8 names, deflated, and dated 1 January 1980.
    header <- c(
      two_bytes(20, 2048, 8, 0, 33), file$crc, four_bytes(length(file$data), length(bytes)),
      two_bytes(length(name), 0)
    )
    directory[[i]] <- c(zip_mark(1, 2), two_bytes(20), header, raw(10), four_bytes(size), name)
    entries[[i]] <- c(zip_mark(3, 4), header, name, file$data)
    size <- size + length(entries[[i]])
  }
  end <- c(
    zip_mark(5, 6), two_bytes(0, 0, length(paths), length(paths)),
    four_bytes(sum(lengths(directory)), size), two_bytes(0)
  )
  writeBin(c(unlist(entries), unlist(directory), end), zip)
}

# A gzip file has what a zip needs: ten bytes of header, the deflated data, its CRC and its size.
deflate <- function(bytes) {
  packed <- tempfile()
  on.exit(unlink(packed))
  connection <- gzfile(packed, "wb", compression = 1)
  tryCatch(writeBin(bytes, connection), finally = close(connection))
  bytes <- read_bytes(packed)
  list(data = bytes[11:(length(bytes) - 8)], crc = bytes[length(bytes) - 7:4])
}

zip_member <- function(zip, name, size) {
  connection <- unz(zip, name, "rb")
  on.exit(close(connection))
  readBin(connection, "raw", size)
}

read_bytes <- function(path) readBin(path, "raw", file.size(path))
zip_mark <- function(...) as.raw(c(0x50, 0x4b, ...))
two_bytes <- function(...) writeBin(as.integer(c(...)), raw(), size = 2, endian = "little")
four_bytes <- function(...) writeBin(as.integer(c(...)), raw(), size = 4, endian = "little")
