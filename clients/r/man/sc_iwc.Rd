\name{sc_iwc}
\alias{sc_iwc}
\title{Write the Abundance Block of the IWC's Trials}
\description{
Gives a result or a record as the block that the gray whale trials of the International Whaling
Commission read. It needs no service.
}
\usage{
sc_iwc(x, file = NULL, overwrite = FALSE)
}
\arguments{
  \item{x}{A result of \code{\link{sc_estimate}} or \code{\link{sc_record}}.}
  \item{file}{The path of a file to write.}
  \item{overwrite}{Whether to replace a file that exists.}
}
\details{
The block has a line for each season, with the year in which it ends, the abundance, its CV and a
bias of 1. Then comes the covariance matrix of the log abundances. A season that stands twice in a
record has two lines.
}
\value{The lines of the block, invisibly if \code{file} is given.}
\examples{
\dontrun{
# This needs a running service. The numbers are made up.
made_up <- list(seasons = 2024, estimates = 21000, matrix = 1.5e6, night_cv = 0.031)
writeLines(sc_iwc(sc_record(made_up = made_up)))
}
}
