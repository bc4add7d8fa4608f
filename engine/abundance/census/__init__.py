"""The shore census estimator of Reilly, Rice and Wolman (1983), one step a module.

Six of the paper's formulas are derived anew, under both methods:

- Eqs. 10-11 are the minimum of eq. 9, sum(C^2) / sum(C theta) over the days, with C the
  cumulative total.
- In eq. 8b, a filled day's proportion is relative to the days summed, as in eq. 5.
- The printed var(p) pairs each derivative with the other parameter's variance. Ours is the delta
  method on all filled days together, since they share the parameters.
- The printed var(h) swaps the two shares in its first term. Ours is the delta method on C_s / C_p.
- var(rho) is printed as rho (1 + rho) / n, and summed. Ours is rho (1 - rho) / n, as in Table 6,
  with each row multinomial.
- Table 3's covariances are positive, and too large for its variances. Ours is the inverse
  information, in which the covariance is negative.

Of the paper's three multiple range tests on the classes of visibility, only Scheffe's is made.
Its test of eq. 7 follows an alignment of the seasons that it does not specify, so its F is not
ours.
"""
