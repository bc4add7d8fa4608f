"""The routes. Each module here that has a `blueprint` is part of the service."""
