"""The double count's main routes, under the names that earlier releases gave them."""

from service.routes.estimators import routes_of

blueprint, series, covariance = routes_of("double-count")
