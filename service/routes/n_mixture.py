"""The N-mixture's routes, under the names that earlier releases gave them."""

from service.routes.estimators import routes_of

blueprint, estimate, covariance = routes_of("n-mixture")
