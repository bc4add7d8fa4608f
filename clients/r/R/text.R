# Text as UTF-8, whatever R holds and whatever the locale.

# enc2utf8() turns bytes that the locale cannot read into "<e9>". This gives NA for them.
as_utf8 <- function(x) {
  is_marked <- Encoding(x) %in% c("latin1", "UTF-8")
  text <- x
  text[is_marked] <- enc2utf8(x[is_marked])
  text[!is_marked] <- iconv(x[!is_marked], "", "UTF-8")
  # The C locale reads nothing beyond ASCII, and other text is seldom valid UTF-8 by chance.
  text[is.na(text)] <- x[is.na(text)]
  text[!validUTF8(text)] <- NA
  Encoding(text) <- "UTF-8"
  text
}

checked_utf8 <- function(x, column = NULL) {
  text <- as_utf8(x)
  if (length(row <- utils::head(which(is.na(text) & !is.na(x)), 1))) {
    stop(
      'The encoding of "', iconv(x[row], "latin1", "ASCII", sub = "byte"), '" is not known',
      if (!is.null(column)) sprintf(" (row %d, column %s)", row, column),
      '. Name it when you read the file, as in read.csv(file, encoding = "latin1").',
      call. = FALSE
    )
  }
  text
}

# For a file's name or a remark, on which no number depends.
lenient_utf8 <- function(x) {
  text <- as_utf8(x)
  replace(text, is.na(text), iconv(x[is.na(text)], "latin1", "UTF-8"))
}

file_text <- function(bytes) {
  is_wide <- toString(bytes[1:2]) %in% c("ff, fe", "fe, ff")
  if (is_wide) iconv(list(bytes), "UTF-16", "UTF-8") else lenient_utf8(rawToChar(bytes))
}
