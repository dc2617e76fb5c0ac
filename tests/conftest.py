import os

import pytest
from hypothesis import HealthCheck, settings

from mortalis_service.settings import Settings
from mortalis_service.web.app import create_app
from tests.support import serving

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

# The tests talk to loopback only, which a proxy in the environment must not intercept.
os.environ["NO_PROXY"] = os.environ["no_proxy"] = "127.0.0.1,localhost"


@pytest.fixture(scope="session")
def web():
    """The application, without a server."""
    return create_app(Settings()).test_client()


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """The URL of a real server."""
    with serving(tmp_path_factory.mktemp("server") / "log") as (url, _):
        yield url
