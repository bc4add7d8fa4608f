import pytest

from service.http.app import create_app
from service.runtime.settings import Settings


@pytest.fixture(scope="session")
def app():
    return create_app(Settings())


@pytest.fixture
def client(app):
    """Flask's test client on the whole service, with the default settings."""
    return app.test_client()
