\name{sc_estimates}
\alias{sc_estimates}
\alias{print.sc_estimates}
\alias{summary.sc_estimates}
\alias{print.summary.sc_estimates}
\alias{coef.sc_estimates}
\alias{vcov.sc_estimates}
\alias{confint.sc_estimates}
\alias{as.data.frame.sc_estimates}
\alias{plot.sc_estimates}
\title{Work with a Series of Estimates}
\description{
Methods for the results of \code{\link{sc_estimate}} and \code{\link{sc_record}}.
}
\usage{
\method{print}{sc_estimates}(x, ...)
\method{summary}{sc_estimates}(object, ...)
\method{coef}{sc_estimates}(object, scale = c("natural", "log"), ...)
\method{vcov}{sc_estimates}(object, scale = c("natural", "log"), ...)
\method{confint}{sc_estimates}(object, parm, level = NULL, ...)
\method{as.data.frame}{sc_estimates}(x, row.names = NULL, optional = FALSE, ...)
\method{plot}{sc_estimates}(x, ..., main = NULL,
     xlab = "Season (the year in which it starts)", ylab = "Abundance",
     ylim = NULL, col = NULL, pch = 19)
}
\arguments{
  \item{x, object}{A result.}
  \item{scale}{\code{"natural"} for whales, or \code{"log"} for their natural logarithm.}
  \item{parm}{The seasons wanted, by label or by position. By default, all of them.}
  \item{level}{The level of the intervals. By default it is the one that the estimates were made
    with. Another level can be worked out only where they are log-normal; otherwise, give
    \code{confidence} to \code{\link{sc_estimate}}.}
  \item{row.names}{Names for the rows.}
  \item{optional}{Not used.}
  \item{main, xlab, ylab, ylim, pch}{As in \code{\link[graphics]{plot.default}}.}
  \item{col}{A colour for each series.}
  \item{\dots}{For \code{plot}, further graphical parameters. The other methods use none, and all
    but \code{print} refuse them.}
}
\details{
A season may have no abundance, as when there is nothing to correct its count with. It then shows
\code{NA} in \code{print} and \code{as.data.frame}, and the other methods leave it out. So
\code{coef}, \code{vcov} and \code{confint} always have the same seasons in the same order.

They name each season by its label, such as \samp{2006/07}. Where a record has a season twice, the
name of its series is added: \samp{2006/07_late}.
}
\value{
\code{coef} gives the abundances, \code{vcov} their covariance matrix, and \code{confint} a matrix of
the ends of their intervals. \code{as.data.frame} gives a row for each season.

\code{summary} gives a list with the range of the \code{correlations} between seasons, the CV of the
mean of all seasons (\code{cv_of_mean}), and any \code{shares} of the variance by source. It prints
these with the warnings.

\code{plot} draws each estimate with its interval. It and \code{print} return \code{x} invisibly.
}
\examples{
\dontrun{
# This needs a running service. Its dataset "demo" is simulated.
fit <- sc_estimate("demo", covariance = "joint")
summary(fit)
log_N <- coef(fit, scale = "log")
V <- vcov(fit, scale = "log")
confint(fit, "2006/07", level = 0.9)
head(as.data.frame(fit))
plot(fit)
}
}
