"""Python reaches a sentence by its name, so nothing else would notice a misspelt or forgotten one."""

import re

from jinja2 import Environment, nodes

from ..support.programs import ROOT

TEMPLATES = {
    path.relative_to(ROOT / "templates").as_posix(): Environment().parse(path.read_text("utf-8"))
    for path in (ROOT / "templates").rglob("*.txt")
}
DEFINED = {(name, macro.name) for name, tree in TEMPLATES.items() for macro in tree.find_all(nodes.Macro)}
FUTURE_VALUE_ENDINGS = [name for name in TEMPLATES if name.startswith("future_value/endings/")]


def calls_from_python():
    """Yield the template and the macro of each use of a sentence in the app."""
    for path in (ROOT / "app").rglob("*.py"):
        source = path.read_text("utf-8")
        templates = dict(re.findall(r'^(\w+) = Sentences\("(.+)"\)', source, re.MULTILINE))
        for variable, macro in re.findall(r"(?<![\w./])(\w*_sentences)\.(\w+)", source):
            if variable == "ending_sentences":
                # This one is chosen at run time. A plan that runs to its term has no last amount.
                for template in FUTURE_VALUE_ENDINGS:
                    if (template, macro) != ("future_value/endings/term.txt", "last_amount"):
                        yield template, macro
            else:
                yield templates[variable], macro


def calls_from_templates():
    """Yield the template and the macro of each use of a sentence by another."""
    for name, tree in TEMPLATES.items():
        modules = {node.target: node.template.value for node in tree.find_all(nodes.Import)}
        imported = {
            macro: node.template.value for node in tree.find_all(nodes.FromImport) for macro in node.names
        }
        for call in tree.find_all(nodes.Call):
            match call.node:
                case nodes.Name(name=macro) if macro not in Environment().globals:
                    yield imported.get(macro, name), macro
                case nodes.Getattr(node=nodes.Name(name=module), attr=macro) if module in modules:
                    yield modules[module], macro


CALLED = {*calls_from_python(), *calls_from_templates()}


def test_every_macro_that_is_called_exists():
    assert ("future_value/endings/term.txt", "sentence") in CALLED
    assert set() == CALLED - DEFINED


def test_every_macro_is_called():
    assert ("future_value/endings/term.txt", "sentence") in DEFINED
    assert set() == DEFINED - CALLED
