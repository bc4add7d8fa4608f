\name{sc_step}
\alias{sc_step}
\alias{print.sc_document}
\title{Run One Step of the Double Count}
\description{
Runs one step of the double-count estimator, so that you can inspect what it makes, or change that
before going on. Any earlier step whose product is missing is run first.
}
\usage{
sc_step(x, step, ..., url = NULL, token = NULL)
}
\arguments{
  \item{x}{A survey, in any form that \code{\link{sc_estimate}} takes. Or a document: the result of
    an earlier step, or a list of your own that is laid out like one.}
  \item{step}{In order, the steps are \code{"positions"}, \code{"screening"}, \code{"calibration"},
    \code{"linking"}, \code{"matching"}, \code{"detection"}, \code{"passage"}, \code{"migration"},
    \code{"ratio"}, \code{"covariance"} and \code{"night"}.}
  \item{\dots}{Options, as in \code{\link{sc_estimate}}. They are laid over the document's own.}
  \item{url, token}{The service's address, and its token if it has one. See
    \link{shorecount-package}.}
}
\details{
A step uses what the document holds as it stands. So after you change a table, a product or an
option, call the first step that reads it. A later step would use what was made before the change.
}
\value{
A document, which is a list of all that has been made so far. Its \code{tables} are data frames, with
times as text. Products that have an entry for each season, such as \code{curves}, are data frames
too. After \code{"night"}, the estimates are in \code{abundances}.
}
\examples{
\dontrun{
# This needs a running service.
# Made-up counts, from eight hours' watch on every sixth day.
days <- as.Date("2006-12-10") + 6 * 0:11
passage <- data.frame(
  season = 2006, start = paste(days, "08:00"), end = paste(days, "16:00"),
  recorded_whales = c(2, 9, 14, 48, 71, 118, 96, 80, 37, 22, 6, 3)
)
document <- sc_step(list(passage = passage), "migration")
document$curves$total
plot(rate ~ day, document$curves$daily[[1]], type = "l")
}
}
