"""The choice between a quick run and a full one, and the fixtures that most tests share.

A bare `pytest` is the quick run: it leaves out the slow tests, and tries few cases of the others.
Naming a file or a folder runs its slow tests too. `--all` runs every test on every case.
"""

import subprocess
from pathlib import Path

import openpyxl
import pytest
from hypothesis import HealthCheck, Phase, settings

from app import create_app

from .support.programs import Depth, require

BROWSER_TESTS = Path(__file__).with_name("browser")

settings.register_profile(
    "full",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=200,
    suppress_health_check=list(HealthCheck),
)
# The phase left out, which says what parts of a failing example matter, can take minutes.
settings.register_profile(
    "quick", settings.get_profile("full"), max_examples=10, phases=set(Phase) - {Phase.explain}
)
settings.register_profile("thorough", settings.get_profile("full"), derandomize=False, max_examples=4000)


def pytest_addoption(parser):
    parser.addoption("--all", action="store_true", help="run the slow tests too, and every case of each test")


def pytest_configure(config):
    Depth.is_full = config.getoption("all")
    if not config.getoption("hypothesis_profile"):
        settings.load_profile("full" if Depth.is_full else "quick")


def leaves_out_slow_tests(config):
    """Return whether this is the quick run, in which nothing was asked for by path or by marker."""
    return not (config.getoption("all") or config.getoption("file_or_dir") or config.getoption("markexpr"))


def pytest_ignore_collect(collection_path, config):
    """Spare the quick run the time that it takes to import the browsers' drivers."""
    if collection_path == BROWSER_TESTS and leaves_out_slow_tests(config):
        return True
    return None


# First, because xdist and `-m` read the marks in the same hook.
@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    """Mark each test that needs a browser or LibreOffice as slow, and drop slow tests from a quick run."""
    for item in items:
        if item.path.is_relative_to(BROWSER_TESTS):
            item.add_marker(pytest.mark.slow)
        if "recalculate" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.slow)
            # LibreOffice is slow to set up, so its tests share one process.
            item.add_marker(pytest.mark.xdist_group("recalculate"))
    if leaves_out_slow_tests(config):
        config.hook.pytest_deselected(items=[item for item in items if item.get_closest_marker("slow")])
        items[:] = [item for item in items if not item.get_closest_marker("slow")]


@pytest.fixture(scope="session")
def app():
    return create_app({"TESTING": True})


@pytest.fixture(scope="session")
def client(app):
    return app.test_client()


@pytest.fixture(scope="session")
def answer(client):
    """Return a function that fetches the JSON result of a future value query, which must have one."""

    def fetch(query):
        reply = client.get(f"/result.json?{query}")
        assert reply.status_code == 200, reply.json
        return reply.json

    return fetch


@pytest.fixture(scope="session")
def errors(client):
    """Return a function that fetches the errors of a future value query, which must be refused."""

    def fetch(query):
        reply = client.get(f"/result.json?{query}")
        assert reply.status_code == 400, reply.json
        return reply.json["errors"]

    return fetch


@pytest.fixture(scope="session")
def page(client):
    """Return a function that fetches the HTML page of a future value query, which must have an answer."""

    def fetch(query):
        reply = client.get(f"/?{query}")
        assert reply.status_code == 200, query
        return reply.text

    return fetch


@pytest.fixture(scope="session")
def recalculate(tmp_path_factory):
    """Return a function that has LibreOffice recalculate a list of workbooks, and returns their values."""
    office = require("soffice", "libreoffice")
    profile = tmp_path_factory.mktemp("profile")

    def run(books):
        folder = tmp_path_factory.mktemp("books")
        paths = [folder / f"{number}.xlsx" for number in range(len(books))]
        # Saving through openpyxl drops the cached values, so every figure read back is LibreOffice's.
        for book, path in zip(books, paths, strict=True):
            book.save(path)
        command = [office, f"-env:UserInstallation={profile.as_uri()}", "--headless", "--convert-to", "xlsx"]
        subprocess.run(
            [*command, "--outdir", folder / "out", *paths], check=True, capture_output=True, timeout=600
        )
        return [openpyxl.load_workbook(folder / "out" / path.name, data_only=True) for path in paths]

    return run
