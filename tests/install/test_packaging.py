"""Each way to install, from a copy of the source into a clean environment. These need a package index."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys

import pytest

from app import __version__

from ..support.programs import ROOT, Depth, fetch, free_port, require, serving

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not Depth.is_full, reason="installs packages; runs only with --all"),
]


def run(*command, **options):
    return subprocess.run(
        command, check=True, stdout=subprocess.PIPE, text=True, timeout=900, **options
    ).stdout


@pytest.fixture
def scripts(tmp_path):
    """The script folder of a new virtual environment."""
    run(sys.executable, "-m", "venv", tmp_path / "venv")
    return tmp_path / "venv" / "bin"


@pytest.fixture
def source(tmp_path):
    return shutil.copytree(
        ROOT, tmp_path / "source", ignore=shutil.ignore_patterns(".*", "__pycache__", "dist", "node_modules")
    )


def check_whole_app(address):
    page = fetch(f"{address}/?pv=10000&rate=7&years=10")
    assert "$20,096.61" in page
    files = set(re.findall(r'"(/static/[^"]+)"', page))
    assert len(files) == 4
    for path in (*files, "/learn", "/explain", "/compare", "/schedule.csv"):
        assert fetch(address + path)


@pytest.mark.parametrize("way", ["wheel", "git"])
def test_the_installed_command_serves_the_whole_app(way, source, scripts, tmp_path):
    if way == "wheel":
        run(sys.executable, "-m", "build", "--outdir", tmp_path / "dist", source)
        (package,) = (tmp_path / "dist").glob("*.whl")
    else:
        git = [require("git"), "-C", source, "-c", "user.name=Test", "-c", "user.email=test@example.invalid"]
        for step in ("init --quiet", "add .", "commit --quiet --message Source"):
            run(*git, *step.split())
        package = f"git+{source.as_uri()}"
    run(scripts / "pip", "install", "--quiet", package)
    shutil.rmtree(source)

    assert run(scripts / "future-value", "--version") == f"future-value {__version__}\n"
    port = free_port()
    with serving([scripts / "future-value", "--port", str(port)], port, cwd=tmp_path) as (address, _):
        check_whole_app(address)


def test_the_dockerfiles_steps_serve_the_whole_app(scripts, tmp_path):
    """A replay without Docker: only the copied files, a clean environment and the same commands."""
    steps = [line.split(" ", 1) for line in (ROOT / "Dockerfile").read_text().splitlines() if line]
    last, allowed = dict(steps), (ROOT / ".dockerignore").read_text().split()
    assert last["FROM"].endswith("-slim")
    assert last["USER"] not in ("0", "root")

    (image := tmp_path / "image").mkdir()
    for instruction, arguments in steps:
        if instruction == "COPY":
            name, target = arguments.split()
            assert f"!{name}" in allowed
            (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, image / target)
        elif instruction == "RUN":
            run(*shlex.split(arguments), cwd=image, env=os.environ | {"PATH": str(scripts)})

    port = free_port()
    environment = dict(pair.split("=") for pair in last["ENV"].split()) | {
        "PATH": str(scripts),
        "PORT": str(port),
    }
    health_check = json.loads(last["HEALTHCHECK"].partition("CMD")[2])
    with serving(json.loads(last["CMD"]), port, cwd=image, env=environment) as (address, server):
        check_whole_app(address)
        run(*health_check, env=environment)
    assert server.returncode == 0
    assert subprocess.run(health_check, env=environment, capture_output=True).returncode == 1
