"""The routes. Each module here or below that has a `blueprint` is part of the service."""
