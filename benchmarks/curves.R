# Counts on stdin. Prints the seconds that gam() took for all seasons in each run, then the totals.
suppressMessages(library(mgcv))
seasons <- read.csv(file("stdin"))
seasons <- split(seasons, seasons$season)
fit_all <- function() {
  lapply(seasons, function(counts) gam(whales ~ s(time) + offset(log(days)), quasipoisson, counts))
}
fits <- fit_all()
cat(replicate(as.integer(commandArgs(TRUE)[1]), system.time(fit_all())[["elapsed"]]), "\n")
total <- function(fit, counts) {
  sum(predict(fit, data.frame(time = seq_len(counts$length[1]) - 0.5, days = 1), type = "response"))
}
cat(mapply(total, fits, seasons), "\n")
