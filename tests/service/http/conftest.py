import pytest

from service.http.app import create_app
from service.runtime.settings import Settings
from tests.service.simulated import survey
from tests.service.small_survey import write_survey


@pytest.fixture(scope="session")
def held(tmp_path_factory):
    """A client of a service that holds the small simulated survey, as `mine`."""
    folder = write_survey(tmp_path_factory.mktemp("mine"), survey()["tables"])
    return create_app(Settings(datasets={"mine": folder})).test_client()
