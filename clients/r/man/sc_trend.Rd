\name{sc_trend}
\alias{sc_trend}
\alias{print.sc_trend}
\title{Fit the Trend of a Series}
\description{
Fits a straight line to the logarithms of the abundances by generalised least squares, which allows
for the errors that the seasons share.
}
\usage{
sc_trend(x, ..., url = NULL, token = NULL)
}
\arguments{
  \item{x}{A result of \code{\link{sc_estimate}} or \code{\link{sc_record}}. Or a list of
    \code{seasons}, \code{estimates}, their covariance \code{matrix} and, if both are of logarithms,
    \code{scale = "log"}. Where the estimates or the matrix have names, such as \samp{2006/07}, those
    are matched to the seasons in any order. Names that are not seasons are refused, but for R's own
    numbering of rows and columns.}
  \item{\dots}{Options, by name. \code{first_season} and \code{last_season} limit the seasons,
    as \code{2002} or \code{"2002/03"}.
    \code{additional_variance = TRUE} estimates any scatter beyond the stated errors.
    \code{series_levels = TRUE} gives each series of a record its own level. \code{confidence} is the
    level of the interval.}
  \item{url, token}{The service's address, and its token if it has one. See
    \link{shorecount-package}.}
}
\value{
A list. Its \code{gls} has the yearly \code{rate} on the log scale, with its \code{se} and the ends of
its interval, \code{lower} and \code{upper}. \code{fitted} is the line at each of \code{seasons}, in
whales. \code{goodness_of_fit} tests the scatter against the stated errors.

Printing it also gives the rate as a percentage a year, which is \code{100 * (exp(rate) - 1)}.
}
\examples{
\dontrun{
# This needs a running service. Its dataset "demo" is simulated.
trend <- sc_trend(sc_estimate("demo", covariance = "joint"), first_season = 2010)
trend
trend$gls$rate
}
}
