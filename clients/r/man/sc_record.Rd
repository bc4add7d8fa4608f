\name{sc_record}
\alias{sc_record}
\title{Join Several Series into One Record}
\description{
Joins series, such as an early and a late run of seasons with different methods, into one set of
estimates with one covariance matrix.
}
\usage{
sc_record(..., method = NULL, url = NULL, token = NULL)
}
\arguments{
  \item{\dots}{The series, each with a name. See Details.}
  \item{method}{The method of the double count, for the surveys that are still to be estimated. With
    \code{"pooled"} they share the shape of their migration curves and the scatter of their ratios.
    A result is already estimated, and stays as it is.}
  \item{url, token}{The service's address, and its token if it has one. See
    \link{shorecount-package}.}
}
\details{
Each series keeps its own matrix. The series covary through the night factor, the correction for
whales that pass in the dark, since one study gave it to all of them.

A series may be any of these.
\itemize{
  \item A result of \code{\link{sc_estimate}}. A double count must have been made with
    \code{covariance = "joint"}, which \code{method = "revised"} implies. The other forms leave out
    the night error that its seasons share.
  \item Estimates from elsewhere: a list of \code{seasons}, \code{estimates}, their covariance
    \code{matrix}, the \code{scale} of both (\code{"natural"} or \code{"log"}), and \code{night_cv},
    the CV of the night factor that the matrix already holds. That is 0 if it holds none.
    Any names of the estimates or of the matrix are matched to the seasons, as in
    \code{\link{sc_trend}}.
  \item NOAA's published estimates: a list of \code{means_log} and \code{var_cov}, the paths of its
    two files of those names.
  \item A survey still to be estimated, in any form that \code{\link{sc_estimate}} takes, such as a
    folder or the result of \code{\link{sc_import_logs}}. It gets the estimator that
    \command{shorecount record} would give it.
  \item A list of such a \code{survey} with any \code{estimator}, \code{options} and \code{mapping}.
    A \code{dataset}, or \code{tables} as data frames, may stand in place of \code{survey}.
    With no \code{method}, their estimator is by default the double count.
}
A list may also have \code{first_season} and \code{last_season}, to leave the other seasons out.
}
\value{
An \code{\link{sc_estimates}}, in which each season names its \code{series}. Printing it says which
estimator each series got, and why.
}
\seealso{\code{\link{sc_iwc}}, \code{\link{sc_report}}}
\examples{
\dontrun{
# This needs a running service. Its dataset "demo" is simulated.
made_up <- list(
  seasons = c(2024, 2025), estimates = c(21000, 22500), night_cv = 0.031,
  matrix = rbind(c(1.5e6, 0.9e6), c(0.9e6, 1.7e6))
)
record <- sc_record(early = sc_estimate("demo", covariance = "joint"), late = made_up)
plot(record)
}
}
