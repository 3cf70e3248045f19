"""The files that say what to install."""

import json
import tomllib

from packaging.requirements import Requirement

from ..support.programs import ROOT


def test_every_dependency_has_a_range_and_a_pin_within_it():
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    ranges = {each.name: each.specifier for each in map(Requirement, declared)}
    lines = (ROOT / "requirements.txt").read_text().splitlines()
    pins = dict(line.split("==") for line in lines if line and not line.startswith("#"))
    assert pins.keys() == ranges.keys()
    for name, allowed in ranges.items():
        assert {bound.operator for bound in allowed} >= {">=", "<"}, name
        assert pins[name] in allowed, name


def test_the_linter_is_pinned_and_tied_to_no_registry():
    wanted = json.loads((ROOT / "package.json").read_text())["devDependencies"]
    locked = json.loads((ROOT / "package-lock.json").read_text())["packages"]
    assert wanted == {name: locked[f"node_modules/{name}"]["version"] for name in wanted}
    assert [name for name, package in locked.items() if "resolved" in package] == []
