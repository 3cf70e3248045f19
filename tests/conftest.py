import subprocess

import openpyxl
import pytest
from hypothesis import HealthCheck, settings

from app import create_app

from .support.programs import IN_CI, require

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


@pytest.fixture(scope="session")
def recalculate(tmp_path_factory):
    office, profile = require("soffice", "libreoffice"), tmp_path_factory.mktemp("profile")

    def run(books):
        """Saving through openpyxl drops the cached values, so every figure read back is LibreOffice's."""
        folder = tmp_path_factory.mktemp("books")
        paths = [folder / f"{number}.xlsx" for number in range(len(books))]
        for book, path in zip(books, paths, strict=True):
            book.save(path)
        command = [office, f"-env:UserInstallation={profile.as_uri()}", "--headless", "--convert-to", "xlsx"]
        subprocess.run(
            [*command, "--outdir", folder / "out", *paths], check=True, capture_output=True, timeout=600
        )
        return [openpyxl.load_workbook(folder / "out" / path.name, data_only=True) for path in paths]

    return run
