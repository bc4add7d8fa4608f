\name{sc_import_logs}
\alias{sc_import_logs}
\alias{print.sc_logs}
\title{Import NOAA's Daily Field Logs}
\description{
Makes a survey from the logs that NOAA has kept at Granite Canyon since 2009.
}
\usage{
sc_import_logs(path, drones = NULL, station = NULL, stations = NULL,
               exclude = NULL, url = NULL, token = NULL)
}
\arguments{
  \item{path}{A clone of GrayWhaleAbundance, or any folder or zip of such logs, or one log. Files
    that are not logs are passed over.}
  \item{drones}{A clone of GrayWhale_GroupSize_UAS, a zip of it, or its \file{GROUPS_BEST.csv}. The
    pods whose size a drone settled become the calibration. They are the data of a NOAA draft.}
  \item{station}{\code{"primary"} or \code{"secondary"}: the station of the logs that do not name
    theirs.}
  \item{stations}{For a pattern of file names, the station of every log that fits it:
    \code{c("ST*" = "secondary")}.}
  \item{exclude}{Patterns of the files or folders to leave out.}
  \item{url, token}{The service's address, and its token if it has one. See
    \link{shorecount-package}.}
}
\value{
A list of class \code{sc_logs}, which serves wherever a survey does. It holds
\item{tables}{the survey's data frames, which are what is estimated, with any edit of yours;}
\item{fixes}{every position that was logged, for reference only;}
\item{notes}{the file and line of all that was skipped or mended;}
\item{warnings}{a data frame of the warnings.}
}
\seealso{\code{\link{sc_estimate}}, \code{\link{sc_record}}}
\examples{
\dontrun{
# This needs a running service. The log is made up.
log <- tempfile(fileext = ".dat")
writeLines(c(
  "1 P 01/10/2031 07:30:00 AAA BBB N",
  "2 S 01/10/2031 07:52:10 1 262 1.68 1 2 AAA BBB 2 3 South",
  "3 E 01/10/2031 09:00:00"
), log)
sc_import_logs(log)$tables$sightings
}
}
