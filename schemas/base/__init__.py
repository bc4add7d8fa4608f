"""The machinery of requests and answers. It knows no estimator."""
