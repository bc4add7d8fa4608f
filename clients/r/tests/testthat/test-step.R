test_that("a document goes through R from step to step with nothing lost", {
  fit <- small_fit()
  document <- quietly(sc_step(survey_folder(), "detection", covariance = "joint"))
  expect_s3_class(document$tables$matches, "data.frame")
  expect_output(print(document), "matches.*detection_fits")
  document <- quietly(sc_step(sc_step(document, "migration"), "night"))
  expect_equal(document$abundances$abundance, unname(coef(fit)), tolerance = 1e-12)
  expect_equal(document$covariance$matrix, unname(vcov(fit)), tolerance = 1e-12)

  tables <- survey_tables()
  tables$calibration <- NULL
  again <- quietly(
    sc_estimate(tables, covariance = "joint", calibration_fit = document$calibration_fit)
  )
  expect_equal(vcov(again), vcov(fit), tolerance = 1e-12)
})

test_that("a document of the user's own is taken, and options are laid over its own", {
  survey_folder()
  own <- list(
    daytime = list(seasons = 2006, estimates = 100, matrix = matrix(25)),
    options = list(night = list(factor = 2, se = 0.5))
  )
  expect_equal(sc_step(own, "night", night.se = 0.1)$abundances$se, sqrt(4 * 25 + 100))
})
