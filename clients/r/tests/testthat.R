library(testthat)
library(shorecount)

test_check("shorecount")
