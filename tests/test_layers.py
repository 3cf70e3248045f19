import ast
from importlib.util import resolve_name

from app.calculators import CALCULATORS

from .support.programs import ROOT

LAYERS = ["finance", "inputs", "report", "render", "calculators", "workbooks", "explain", "web", "cli"]
FOLDERS = {path.parent.name for path in (ROOT / "app" / "calculators").glob("*/__init__.py")}


def imports():
    """Each module of the app with one that it imports, both as the parts of their names."""
    for path in (ROOT / "app").rglob("*.py"):
        module = path.relative_to(ROOT).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((module, alias.name.split(".")) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                source = resolve_name("." * node.level + (node.module or ""), ".".join(module[:-1]))
                yield from ((module, [*source.split("."), alias.name]) for alias in node.names)


IMPORTS = list(imports())


def calculator_of(parts):
    is_inside = list(parts[:2]) == ["app", "calculators"] and parts[2] in FOLDERS
    return parts[2] if is_inside else None


def test_every_package_has_its_place():
    assert {module[1] for module, _ in IMPORTS} - {"__init__", "__main__"} == set(LAYERS)
    assert {calculator.name for calculator in CALCULATORS} == FOLDERS


def test_a_layer_imports_only_those_before_it():
    ours = {(module[1], imported[1]) for module, imported in IMPORTS if imported[0] == "app"}
    between = {pair for pair in ours if set(pair) <= set(LAYERS)}
    assert ("web", "calculators") in between
    assert {pair for pair in between if LAYERS.index(pair[1]) > LAYERS.index(pair[0])} == set()


def test_only_the_list_of_calculators_imports_one():
    """So calculators never import each other, and the frame knows none of them."""
    outsiders = {
        ".".join(module)
        for module, imported in IMPORTS
        if calculator_of(imported) not in (None, calculator_of(module))
    }
    assert outsiders == {"app.calculators.__init__"}


def test_only_the_web_layer_knows_flask():
    assert {module[1] for module, imported in IMPORTS if imported[0] == "flask"} == {"web", "__init__"}
