\name{sc_estimate}
\alias{sc_estimate}
\title{Estimate Each Season's Abundance}
\description{
Estimates the number of whales that passed in each season of a survey, and the covariance of those
estimates.
}
\usage{
sc_estimate(x, ..., estimator = "double-count", mapping = NULL,
            calibration_fit = NULL, url = NULL, token = NULL)
}
\arguments{
  \item{x}{The survey. It may be a named list of data frames, such as
    \code{list(effort = , sightings = , calibration = )}; the path of a folder, a workbook or a zip
    file; the paths of several files; the result of \code{\link{sc_import_logs}}; or the name of a
    dataset that the service holds. A name is taken for a path if such a file or folder exists.}
  \item{\dots}{The estimator's options, by name, such as \code{method = "revised"}. An option within
    a group may be written \code{night = list(se = 0.03)}, \code{night = c(se = 0.03)} or
    \code{night.se = 0.03}.}
  \item{estimator}{\code{"double-count"} corrects the count with a second station's sightings and a
    calibration of pod sizes (Laake et al. 2009). \code{"n-mixture"} works from the two stations'
    totals in each watch (Durban et al. 2015). \code{"census"} needs only one station (Reilly et al.
    1983). The service lists all that it has at \file{/v1/estimators}.}
  \item{mapping}{Your own names for tables, columns or values, each with the name that it stands
    for: \code{c(sightings.Grp = "pod_size")}.}
  \item{calibration_fit}{For the double count, a fit from \code{\link{sc_step}} to use in place of
    the calibration table.}
  \item{url, token}{The service's address, and its token if it has one. See
    \link{shorecount-package}.}
}
\details{
Data frames are sent as they print. A time goes as its clock shows it, in its own time zone, and is
never moved to UTC. A number keeps all its digits, a factor goes as its labels, and \code{NA} is a
missing value. A \code{difftime}, or a period or duration of lubridate, is a time of day. Text whose
encoding is neither marked, nor the locale's, nor UTF-8 is refused.

The page \file{/docs} of the service describes every table, column and option.
}
\value{
A list of class \code{\link{sc_estimates}}, which has the usual methods of a fitted model. It holds
\item{seasons}{a data frame with a row for each season. Where a curve was fitted, it has
  \code{unwatched_share}, and as dates \code{median_date}, \code{median_date_lower} and
  \code{median_date_upper};}
\item{covariance}{the matrices, which \code{vcov} gives with their labels;}
\item{warnings}{a data frame of the warnings;}
\item{options}{every option, as it was used;}
\item{provenance}{the version of the service, and a digest of the tables.}
}
\seealso{\code{\link{sc_validate}}, \code{\link{sc_trend}}, \code{\link{sc_report}}}
\examples{
\dontrun{
# This needs a running service. Its dataset "demo" is simulated.
sc_estimate("demo", method = "revised")
}
}
