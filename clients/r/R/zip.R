# A folder goes to the service as a zip, so that it is read by the command line's rules.
# utils::zip() needs a program that many machines lack.

SURVEY_FILES <- "[.](csv|tsv|tab|txt|xls[xm]?|ods|json|gz|rda|rds)$"

zip_folder <- function(folder, zip) {
  paths <- list.files(folder, SURVEY_FILES, full.names = TRUE, ignore.case = TRUE)
  paths <- paths[!dir.exists(paths) & !startsWith(basename(paths), "~$")]
  if (!length(paths)) stop(sprintf("The folder `%s` holds no tables.", folder), call. = FALSE)
  entries <- directory <- raw()
  for (path in paths) {
    name <- charToRaw(enc2utf8(basename(path)))
    file <- deflate(path)
    # Version 2.0, UTF-8 names, deflated, and dated 1 January 1980.
    header <- c(
      two_bytes(20, 2048, 8, 0, 33), file$crc, four_bytes(length(file$data), file.size(path)),
      two_bytes(length(name), 0)
    )
    directory <- c(
      directory, zip_mark(1, 2), two_bytes(20), header, raw(10), four_bytes(length(entries)), name
    )
    entries <- c(entries, zip_mark(3, 4), header, name, file$data)
  }
  end <- c(
    zip_mark(5, 6), two_bytes(0, 0, length(paths), length(paths)),
    four_bytes(length(directory), length(entries)), two_bytes(0)
  )
  writeBin(c(entries, directory, end), zip)
}

# A gzip file has what a zip needs: ten bytes of header, the deflated data, its CRC and its size.
deflate <- function(path) {
  packed <- tempfile()
  on.exit(unlink(packed))
  connection <- gzfile(packed, "wb", compression = 1)
  tryCatch(writeBin(read_bytes(path), connection), finally = close(connection))
  bytes <- read_bytes(packed)
  list(data = bytes[11:(length(bytes) - 8)], crc = bytes[length(bytes) - 7:4])
}

read_bytes <- function(path) readBin(path, "raw", file.size(path))
zip_mark <- function(...) as.raw(c(0x50, 0x4b, ...))
two_bytes <- function(...) writeBin(as.integer(c(...)), raw(), size = 2, endian = "little")
four_bytes <- function(...) writeBin(as.integer(c(...)), raw(), size = 4, endian = "little")
