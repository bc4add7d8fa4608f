"""The routes outside /v1: the front page, the API's description, health and metrics."""
