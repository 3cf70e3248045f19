import ast
from importlib.util import resolve_name

from .support.programs import ROOT

LAYERS = ["finance", "inputs", "service", "words", "working", "exports", "explain", "page", "web", "cli"]


def imports():
    """Each (layer, module that it imports)."""
    for path in (ROOT / "app").rglob("*.py"):
        *package, name = path.relative_to(ROOT).with_suffix("").parts
        layer = [*package, name][1]
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((layer, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                module = resolve_name("." * node.level + (node.module or ""), ".".join(package))
                yield from ((layer, f"{module}.{alias.name}") for alias in node.names)


def test_every_package_has_its_place():
    assert {layer for layer, _ in imports()} - {"__init__", "__main__"} == set(LAYERS)


def test_a_layer_imports_only_those_before_it():
    ours = {(layer, module.split(".")[1]) for layer, module in imports() if module.startswith("app.")}
    between = {pair for pair in ours if set(pair) <= set(LAYERS)}
    assert ("web", "service") in between
    assert {pair for pair in between if LAYERS.index(pair[1]) > LAYERS.index(pair[0])} == set()


def test_only_the_web_layer_knows_flask():
    assert {layer for layer, module in imports() if module.startswith("flask")} == {"web", "__init__"}
