# An estimator's options, as they are given in R.

# The options given as `...`. A dotted name is nested: night.se = 0 is night = list(se = 0).
given_options <- function(...) {
  given <- list(...)
  if (!is_named(given)) {
    stop('Every option needs a name, as in method = "revised".', call. = FALSE)
  }
  json_keys(given) # refuses a name that is given twice
  options <- structure(list(), names = character())
  for (name in names(given)) {
    path <- strsplit(name, ".", fixed = TRUE)[[1]]
    nested <- given[[name]]
    for (key in rev(path)) nested <- structure(list(nested), names = key)
    options <- merged(options, nested, may_replace = FALSE)
  }
  options
}

# `new` laid over `old`, group by group.
merged <- function(old, new, may_replace, within = NULL) {
  for (name in names(new)) {
    both <- list(old[[name]], new[[name]])
    if (all(vapply(both, has_names, NA))) {
      old[[name]] <- merged(as.list(both[[1]]), as.list(both[[2]]), may_replace, c(within, name))
    } else if (may_replace || is.null(both[[1]])) {
      old[[name]] <- both[[2]]
    } else {
      dotted <- paste(c(within, name), collapse = ".")
      stop("The option `", dotted, "` is given twice.", call. = FALSE)
    }
  }
  old
}

has_names <- function(x) !is.null(names(x)) && !is.data.frame(x)

# night = c(se = 0.04) is a group of options, but confidence = levels["high"] is one number. Only
# the service knows which names are `groups`, and it is asked only if there is a named vector.
with_groups <- function(x, groups, is_options = FALSE) {
  if (!is_plain_list(x) || is.data.frame(x)) return(x)
  for (place in which(lengths(x) > 0)) {
    name <- c(names(x)[place], "")[1]
    value <- x[[place]]
    is_inside <- is_options || name == "options"
    if (is_inside && is.atomic(value) && has_names(value) && name %in% groups) {
      value <- as.list(value)
    }
    x[[place]] <- with_groups(value, groups, is_inside)
  }
  x
}

group_names <- function(url, token) {
  spec <- jsonlite::parse_json(rawToChar(send("/openapi.json", NULL, url, token, starts = "{")))
  fields <- do.call(c, unname(lapply(spec$components$schemas, `[[`, "properties")))
  is_group <- function(field) {
    inner <- c(field[["allOf"]], field[["anyOf"]])
    !is.null(field[["$ref"]]) || "object" %in% field[["type"]] || any(vapply(inner, is_group, NA))
  }
  names(Filter(is_group, fields))
}
