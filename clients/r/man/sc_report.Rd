\name{sc_report}
\alias{sc_report}
\title{Write the Report of a Survey}
\description{
Estimates a survey, and saves its figures, tables and warnings as one HTML page that needs no other
file.
}
\usage{
sc_report(x, file, ..., estimator = "double-count", mapping = NULL,
          calibration_fit = NULL, overwrite = FALSE, url = NULL, token = NULL)
}
\arguments{
  \item{x}{The survey, in any form that \code{\link{sc_estimate}} takes.}
  \item{file}{The path of the page to write.}
  \item{\dots, estimator, mapping, calibration_fit}{As in \code{\link{sc_estimate}}.}
  \item{overwrite}{Whether to replace a file that exists.}
  \item{url, token}{The service's address, and its token if it has one. See
    \link{shorecount-package}.}
}
\details{
The report draws the counts themselves, so it takes the survey and not a result. Its warnings are on
the page, and are not raised in R.
}
\value{\code{file}, invisibly.}
\examples{
\dontrun{
# This needs a running service. Its dataset "demo" is simulated.
page <- sc_report("demo", tempfile(fileext = ".html"))
if (interactive()) browseURL(page)
}
}
