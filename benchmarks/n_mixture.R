# The two fits of the N-mixture model in JAGS, with the whales that pass a pair of stations sampled.
# Shifts on stdin, and the iterations as an argument. Prints a CSV table of the posterior.
suppressMessages(library(rjags))
iterations <- as.integer(commandArgs(TRUE)[1])
shifts <- read.csv(file("stdin"), na.strings = "")
season <- as.integer(factor(shifts$season))
paired <- which(!is.na(shifts$second_whales))
observers <- unique(c(shifts$observer, shifts$second_observer[paired]))
x <- (1:90 - 45.5) / sd(1:90)
knots <- c(-1.46, -1.26, -1.02, -0.78, -0.58, -0.34, -0.10, 0.10, 0.34, 0.57, 0.78, 1.02, 1.26, 1.46)

counts <- "
  for (i in alone) { n[i] ~ dpois(w[i] * rate[season[i], day[i]] * p[i]) }
  for (j in 1:length(paired)) {
    N[j] ~ dpois(w[paired[j]] * rate[season[paired[j]], day[paired[j]]])
    n[paired[j]] ~ dbin(p[paired[j]], N[j])
    n2[j] ~ dbin(ilogit(weather[paired[j]] + effect[who2[j]]), N[j])
  }
  for (i in 1:length(n)) {
    weather[i] <- logit(p0) + b[1] * beaufort[i] + b[2] * visibility[i]
    p[i] <- ilogit(weather[i] + effect[who[i]])
  }
  p0 ~ dunif(0, 1)
  for (k in 1:2) { b[k] ~ dnorm(0, 0.01) }
  observer_sd ~ dunif(0, 2)
  for (k in 1:observers) { effect[k] ~ dnorm(0, pow(observer_sd, -2)) }
  average <- ilogit(mean(weather) + mean(effect[who]))
  for (s in 1:seasons) {
    for (d in 1:90) { rate[s, d] <- exp(inprod(design[d, ], a[s, ])) }
    none[s, 1] ~ dpois(rate[s, 1])
    none[s, 2] ~ dpois(rate[s, 90])
    total[s] <- sum(rate[s, ])
  }"
curves <- list(
  common = "for (k in 1:3) {
    centre[k] ~ dnorm(0, 0.01)
    spread[k] ~ dunif(0, 10)
    for (s in 1:seasons) { a[s, k] ~ dnorm(centre[k], pow(spread[k], -2)) }
  }",
  specific = "for (s in 1:seasons) {
    spread[s] ~ dunif(0, 10)
    for (k in 1:2) { a[s, k] ~ dnorm(inprod(shear[k, ], a[s, 3:16]), 0.01) }
    for (k in 3:16) { a[s, k] ~ dnorm(0, pow(spread[s], -2)) }
  }"
)

# JAGS moves one coefficient at a time, and would hardly move those of the knots as they stand.
# Rotating them, and taking the line out of them, leaves the model as it is.
line <- cbind(1, x)
bends <- pmax(outer(x, knots, "-"), 0)
weight <- 1 + tapply(shifts$whales, factor(shifts$day, 1:90), sum, default = 0)
flat <- lm.wfit(line, bends, c(weight))
rotation <- svd(flat$residuals * sqrt(c(weight)))$v
designs <- list(
  common = list(design = cbind(line, x^2)),
  specific = list(
    design = cbind(line, flat$residuals %*% rotation), shear = flat$coefficients %*% rotation
  )
)

data <- list(
  n = shifts$whales, n2 = shifts$second_whales[paired], w = shifts$minutes / 1440,
  season = season, day = shifts$day, paired = paired, alone = seq_along(season)[-paired],
  beaufort = shifts$beaufort, visibility = shifts$visibility,
  who = match(shifts$observer, observers), who2 = match(shifts$second_observer[paired], observers),
  observers = length(observers), seasons = max(season), none = matrix(0, max(season), 2)
)
fit <- function(curve) {
  start <- list(
    N = data$n[paired] + data$n2, p0 = 0.6, b = c(0, 0),
    a = matrix(0, data$seasons, ncol(designs[[curve]]$design)),
    .RNG.name = "base::Mersenne-Twister", .RNG.seed = 1
  )
  start$a[, 1] <- log(sum(data$n) / sum(data$w))
  text <- textConnection(paste("model {", counts, "\n", curves[[curve]], "}"))
  seconds <- system.time({
    model <- jags.model(
      text, c(data, designs[[curve]]), start, n.adapt = min(iterations / 2, 1000), quiet = TRUE
    )
    watched <- c("total", "average", "b", "observer_sd", "spread")
    draws <- coda.samples(model, watched, iterations, progress.bar = "none")[[1]]
  })[["user.self"]]
  data.frame(
    curve, quantity = colnames(draws), median = apply(draws, 2, median),
    spread = apply(draws, 2, IQR), effective_size = effectiveSize(draws), seconds
  )
}
write.csv(do.call(rbind, lapply(names(curves), fit)), row.names = FALSE)
