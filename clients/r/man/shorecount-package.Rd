\name{shorecount-package}
\alias{shorecount-package}
\alias{shorecount}
\title{Whale Abundance from Shore Counts}
\description{
This package sends shore counts of migrating whales to a shorecount service, and returns each
season's abundance with the covariance matrix of the whole series. The service does the computing.
To start one on your own machine, run \command{shorecount serve} in a terminal. Then begin with
\code{\link{sc_estimate}}.
}
\section{Finding the service}{
Every function takes \code{url}, the address of the service. If you leave it out, the environment
variable \env{SHORECOUNT_URL} is used, and failing that \samp{http://127.0.0.1:8000}.

A shared service may ask for a token, which is its password. Give it as \code{token}, or set
\env{SHORECOUNT_TOKEN}. Both variables can go in your \file{.Renviron} file.

A busy service says how long to wait. The request is then sent again, up to five times, provided
that each wait is a minute or less.
}
\section{Errors}{
A request that the service refuses stops with an error of class \code{shorecount_error}. Its message
lists the first twenty faults, each with its table, row and column. Rows are counted from 1 in the
order in which they were sent, whatever their row names. The error also holds \code{faults}, a data
frame of all those that the service listed; \code{warnings}, which often point to the cause; and the
HTTP \code{status}.
}
\section{Warnings}{
Each of the service's warnings has a code and a severity. A \code{serious} warning means that an
estimate or its error may be wrong. A \code{caution} means that something was left out or assumed. A
\code{note} describes the ordinary course of the method.

You get one R warning for each code, with the gravest first. Its classes are
\code{shorecount_warning}, one for its severity, such as \code{shorecount_note}, and one for its
code, such as \code{shorecount_simulated_data}. Every warning is also kept in full in the result's
data frame \code{warnings}.
}
\examples{
\dontrun{
# This needs a running service. Its dataset "demo" is simulated.
fit <- suppressWarnings(sc_estimate("demo"), classes = "shorecount_note")
fit$warnings

tryCatch(sc_estimate("demo", max_beaufort = -1), shorecount_error = function(e) e$faults)
}
}
