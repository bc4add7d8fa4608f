# Writes mgcv_curves.json: simulated counts, and what mgcv makes of them.
#     Rscript mgcv_curves.R
library(mgcv)
set.seed(1)

season <- function(periods, hours, first, last) {
  start <- sort(sample(seq(first, last, by = 0.25), periods))
  rate <- 400 * exp(-((start - 45) / 13)^2 / 2)
  whales <- rnbinom(periods, mu = rate * hours / 24, size = 6)
  anchors <- c(if (min(start) >= 1) 0.5, if (max(start) + hours / 24 < 89) 89.5)
  data <- data.frame(
    time = c(start + hours / 48, anchors),
    days = c(rep(hours / 24, periods), rep(1, length(anchors))),
    whales = c(whales, rep(0, length(anchors)))
  )
  fit <- gam(whales ~ s(time) + offset(log(days)), quasipoisson, data,
             control = gam.control(epsilon = 1e-12, newton = list(conv.tol = 1e-10)))
  basis <- predict(fit, data.frame(time = 0:89 + 0.5, days = 1), type = "lpmatrix")
  daily <- drop(exp(basis %*% coef(fit)))
  gradient <- drop(daily %*% basis)
  list(start = start, hours = hours, whales = whales, total = sum(daily), edf = sum(fit$edf),
       scale = fit$scale, gcv = unname(fit$gcv.ubre),
       variance = drop(gradient %*% fit$Vp %*% gradient) + fit$scale * sum(daily))
}

cases <- list(short = season(40, 5, 12, 68), long = season(200, 1, 10, 80),
              unanchored = season(360, 2, 0, 89.75))
writeLines(jsonlite::toJSON(cases, auto_unbox = TRUE, digits = 10), "mgcv_curves.json")
