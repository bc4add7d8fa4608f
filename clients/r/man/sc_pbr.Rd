\name{sc_pbr}
\alias{sc_pbr}
\title{Work Out the Potential Biological Removal}
\description{
Gives the potential biological removal (PBR): the most animals that may be taken from a stock in a
year. It is \code{n_min * r_max / 2 * recovery_factor}, where \code{n_min} is the 20th percentile of
a log-normal estimate of abundance.
}
\usage{
sc_pbr(x, r_max, recovery_factor, cv = NULL, season = NULL,
       url = NULL, token = NULL)
}
\arguments{
  \item{x}{A result of \code{\link{sc_estimate}} or \code{\link{sc_record}}, or one abundance.}
  \item{r_max}{The stock's greatest rate of growth a year, such as 0.062.}
  \item{recovery_factor}{Above 0, and at most 1, which is for a stock at its optimum.}
  \item{cv}{Where \code{x} is a number, its coefficient of variation: 0.071, not 7.1.}
  \item{season}{Where \code{x} is a result, the season to use, as its first year or its label. By
    default it is the latest that has an abundance.}
  \item{url, token}{The service's address, and its token if it has one. See
    \link{shorecount-package}.}
}
\value{
A data frame of one row, with the \code{abundance} and \code{cv} that were used, the season's
\code{label} if there is one, \code{n_min} and \code{pbr}.
}
\examples{
\dontrun{
# This needs a running service.
sc_pbr(19126, cv = 0.071, r_max = 0.062, recovery_factor = 1)
}
}
