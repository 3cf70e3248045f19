import pytest
from hypothesis import HealthCheck, settings

from app import create_app

from .support.programs import IN_CI

# Slow to set up, so the tests that share one run in the same process.
SLOW_FIXTURES = ("recalculate",)

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=200,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("thorough", settings.get_profile("seeded"), derandomize=False, max_examples=4000)
settings.register_profile("quick", settings.get_profile("seeded"), max_examples=50)
settings.load_profile("seeded" if IN_CI else "quick")


# First, because xdist reads the marks in the same hook.
@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        for name in SLOW_FIXTURES:
            if name in getattr(item, "fixturenames", ()):
                item.add_marker(pytest.mark.xdist_group(name))


@pytest.fixture(scope="session")
def app():
    return create_app({"TESTING": True})


@pytest.fixture(scope="session")
def client(app):
    return app.test_client()


@pytest.fixture(scope="session")
def answer(client):
    """The JSON result of a query that must have one."""

    def fetch(query):
        reply = client.get(f"/result.json?{query}")
        assert reply.status_code == 200, reply.json
        return reply.json

    return fetch


@pytest.fixture(scope="session")
def errors(client):
    """The errors of a query that must be refused."""

    def fetch(query):
        reply = client.get(f"/result.json?{query}")
        assert reply.status_code == 400, reply.json
        return reply.json["errors"]

    return fetch


@pytest.fixture(scope="session")
def page(client):
    """The page of a query that must have an answer."""

    def fetch(query):
        reply = client.get(f"/?{query}")
        assert reply.status_code == 200, query
        return reply.text

    return fetch
