\name{sc_report}
\alias{sc_report}
\title{Write the Report of a Survey or a Record}
\description{
Estimates a survey, and saves its figures, tables and warnings as one HTML page that needs no other
file. The report of a record gives the latest estimate and its change, the whole series, the
migration's timing and the potential biological removal.
}
\usage{
sc_report(x, file, ..., estimator = "double-count", mapping = NULL,
          calibration_fit = NULL, overwrite = FALSE, url = NULL, token = NULL)
}
\arguments{
  \item{x}{The survey, in any form that \code{\link{sc_estimate}} takes, or a result of
    \code{\link{sc_record}}.}
  \item{file}{The path of the page to write.}
  \item{\dots}{For a survey, the estimator's options. For a record, \code{r_max} and
    \code{recovery_factor} as in \code{\link{sc_pbr}}, and \code{spans} of years to shade: a data
    frame of \code{name}, \code{first_year} and \code{last_year}.}
  \item{estimator, mapping, calibration_fit}{For a survey, as in \code{\link{sc_estimate}}.}
  \item{overwrite}{Whether to replace a file that exists.}
  \item{url, token}{The service's address, and its token if it has one. See
    \link{shorecount-package}.}
}
\details{
A survey's report draws the counts themselves, so it takes the survey and not a result. A record is
made again from the series that it was given, so one that you have edited is refused. The warnings
are on the page, and are not raised in R.
}
\value{\code{file}, invisibly.}
\examples{
\dontrun{
# This needs a running service. Its dataset "demo" is simulated.
page <- sc_report("demo", tempfile(fileext = ".html"))
if (interactive()) browseURL(page)
}
}
