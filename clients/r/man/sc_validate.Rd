\name{sc_validate}
\alias{sc_validate}
\alias{print.sc_validation}
\title{Check a Survey's Tables}
\description{
Checks the tables as every other function does, and estimates nothing. Tables that pass may still
hold too few whales for an estimate.
}
\usage{
sc_validate(x, mapping = NULL, url = NULL, token = NULL)
}
\arguments{
  \item{x}{The survey, in any form that \code{\link{sc_estimate}} takes.}
  \item{mapping}{Your own names, as in \code{\link{sc_estimate}}.}
  \item{url, token}{The service's address, and its token if it has one. See
    \link{shorecount-package}.}
}
\value{
If the tables have faults, an error lists them all at once. Otherwise the result is a list with the
\code{rows} read from each table, the \code{seasons} found, the \code{warnings}, and
\code{input_sha256}, a digest that is the same for the same values in any format.
}
\examples{
\dontrun{
# This needs a running service.
effort <- data.frame(
  season = 2006, visibility = 2, beaufort = 1,
  start = as.POSIXct("2007-01-10 08:00"), end = as.POSIXct("2007-01-10 11:00")
)
sightings <- data.frame(season = 2006, time = as.POSIXct("2007-01-10 09:15"), pod_size = 2)
sc_validate(list(effort = effort, sightings = sightings))
}
}
