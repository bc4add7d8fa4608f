test_that("a refusal lists each fault with its place", {
  tables <- one_watch(distance_km = c(1, Inf, 2))
  tables$sightings$pod_size[3] <- 0
  error <- expect_error(sc_validate(tables), class = "shorecount_error")
  expect_identical(error$status, 422L)
  expect_setequal(paste(error$faults$row, error$faults$column), c("2 distance_km", "3 pod_size"))
  expect_match(conditionMessage(error), "found 2 faults")
  expect_match(conditionMessage(error), "sightings, row 3, column pod_size: .*found: 0")
})

test_that("a long list of faults says how many more there are", {
  tables <- one_watch(distance_km = rep(-1, 150))
  error <- expect_error(sc_validate(tables), "and 130 more", class = "shorecount_error")
  expect_gt(nrow(error$faults), 20)
})

test_that("a refusal passes on the warnings that may explain it", {
  error <- expect_error(sc_estimate(one_watch(distanse = 1)), "may hold the cause")
  expect_true("unknown_columns" %in% error$warnings$code)
})

test_that("an unknown option or dataset, and a wrong token, are explained", {
  survey_folder()
  expect_error(sc_estimate("small", methd = "revised"), "methd.*Did you mean method")
  expect_error(sc_estimate("smal"), "no such dataset.*small")
  expect_identical(expect_error(sc_validate("small", token = "no"), "Give `token`")$status, 401L)
})

test_that("warnings are raised once for each code, the gravest first", {
  warnings <- data.frame(
    code = c("a", rep("b", 5)), message = paste("Message", 1:6), season = NA,
    severity = c("note", rep("serious", 5))
  )
  found <- raised(raise_warnings(warnings, known = as_warnings(NULL)))
  expect_identical(
    lapply(found, function(each) class(each)[1:3]),
    list(
      c("shorecount_b", "shorecount_serious", "shorecount_warning"),
      c("shorecount_a", "shorecount_note", "shorecount_warning")
    )
  )
  expect_match(conditionMessage(found[[1]]), "Message 4\n  ... and 2 more.", fixed = TRUE)
  expect_identical(found[[1]]$warnings$message, paste("Message", 2:6))
})

test_that("the service's warnings are raised, and those passed on are not raised again", {
  fit <- small_fit()
  expect_warning(sc_validate(one_watch(distanse = 1)), class = "shorecount_unknown_columns")
  expect_length(raised(trend <- sc_trend(fit)), 0)
  expect_true("simulated_data" %in% trend$warnings$code)
})
