"""The routes, through which every declared option and table is found."""

from functools import cache

from service.http.api import Api
from service.http.app import ROUTE_PACKAGES, create_routes
from service.runtime.settings import Settings


@cache
def api() -> Api:
    return create_routes(Settings(), {}, ROUTE_PACKAGES).extensions["api"]
