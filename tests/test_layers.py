"""Which package of the app may import which, checked by reading the import statements."""

import ast
from importlib.util import resolve_name
from typing import NamedTuple

from app.calculators import CALCULATORS

from .support.programs import ROOT

# Each may import only those before it.
LAYERS = ["finance", "inputs", "report", "render", "calculators", "workbooks", "explain", "web", "cli"]
EXTRAS = {"workbooks", "explain"}
CALCULATOR_NAMES = {calculator.name for calculator in CALCULATORS}


class Import(NamedTuple):
    """One import in the app. Both names are dotted and absolute."""

    importer: str
    imported: str


def find_imports():
    """Yield every import in the app, including those inside functions."""
    for path in (ROOT / "app").rglob("*.py"):
        parts = path.relative_to(ROOT).with_suffix("").parts
        module = ".".join(parts)
        package = ".".join(parts[:-1])
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                for alias in node.names:
                    yield Import(module, alias.name)
            elif isinstance(node, ast.ImportFrom):
                source = resolve_name("." * node.level + (node.module or ""), package)
                for alias in node.names:
                    yield Import(module, f"{source}.{alias.name}")


IMPORTS = list(find_imports())


def is_within(name, package):
    return name == package or name.startswith(f"{package}.")


def layer_of(module):
    """Return the part of a module's name that follows `app`."""
    return module.split(".")[1]


def outside_importers(package):
    """Return the modules outside `package` that import anything from it."""
    return {
        importer
        for importer, imported in IMPORTS
        if is_within(imported, package) and not is_within(importer, package)
    }


def importing_layers(package):
    return {layer_of(module) for module in outside_importers(package)}


def subpackages_of(layer):
    return {path.parent.name for path in (ROOT / "app" / layer).glob("*/__init__.py")}


def test_every_package_has_its_place():
    assert {layer_of(importer) for importer, _ in IMPORTS} == {*LAYERS, "__init__", "__main__"}
    assert subpackages_of("calculators") == subpackages_of("finance") == CALCULATOR_NAMES


def test_a_layer_imports_only_those_before_it():
    for place, layer in enumerate(LAYERS):
        assert importing_layers(f"app.{layer}") & set(LAYERS[:place]) == set(), layer


def test_only_the_extras_and_the_web_layer_import_the_calculators():
    assert importing_layers("app.calculators") == {*EXTRAS, "web"}


def test_only_the_web_layer_imports_an_extra():
    for extra in EXTRAS:
        assert importing_layers(f"app.{extra}") == {"web"}, extra


def test_no_calculator_imports_another_and_the_shared_code_knows_none():
    for name in CALCULATOR_NAMES:
        importers = outside_importers(f"app.calculators.{name}")
        outside_the_extras = {module for module in importers if layer_of(module) not in EXTRAS}
        assert outside_the_extras == {"app.calculators.__init__"}, name


def test_no_engine_imports_another_and_the_shared_mathematics_knows_none():
    for name in CALCULATOR_NAMES:
        importers = outside_importers(f"app.finance.{name}")
        assert importers, name
        assert {module for module in importers if layer_of(module) == "finance"} == set(), name


def test_only_the_web_layer_knows_flask():
    # The package's own `__init__` names Flask only as the type that `create_app` returns.
    assert importing_layers("flask") == {"web", "__init__"}


def test_only_the_markets_use_numpy():
    assert outside_importers("numpy") == {"app.finance.retirement.markets"}
