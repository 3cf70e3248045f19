"""Reading a rendered page as a person would, and working out its formulas as a pocket calculator would.

The patterns suit the app's own markup, and are no general HTML parser.
"""

import ast
import json
import operator
import re
from decimal import Decimal
from html import unescape
from xml.etree import ElementTree

from app.report.formulas import Call, Number, Operation, Symbol

from ..oracles.ledger import wide

_PYTHON_OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}
_TREE_OPERATORS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "over": operator.truediv,
    "^": operator.pow,
}
# Typographic signs become the keyboard's, and the commas that group digits are dropped.
_AS_TYPED = str.maketrans("×÷−", "*/-", ",")


def text_of(html):
    """Return the words of some markup. A block's boundary becomes a space; an inline tag's does not."""
    html = re.sub(r"<script.*?</script>|</?(a|strong|span|mark)\b[^>]*>", "", html, flags=re.S)
    return " ".join(unescape(re.sub(r"<[^>]+>", " ", html)).split())


def element(html, id):
    """Return the markup inside the element with this id, which must hold no element with the same tag."""
    found = re.search(rf'<(\w+)[^>]*\sid="{id}"[^>]*>(.*?)</\1>', html, re.S)
    assert found, f"no #{id} on the page"
    return found[2]


def rows_of(html):
    """Return every table row in some markup, as a list of its cells' words.

    The rows that appear only while a schedule is abridged are left out.
    """
    html = re.sub(r'<tr class="(?:gap|last)">.*', "", html)
    rows = [row.partition("</table>")[0] for row in re.split(r"<tr\b[^>]*>", html)[1:]]
    return [[text_of(cell) for cell in re.split(r"<t[dh]\b[^>]*>", row)[1:]] for row in rows]


def link_to(html, words):
    """Return the address of the first link whose text is `words`."""
    for href, inside in re.findall(r'<a\s[^>]*?href="([^"]*)"[^>]*>(.*?)</a>', html, re.S):
        if text_of(inside) == words:
            return unescape(href)
    raise AssertionError(f"no link to {words!r}")


def form_of(html):
    """Return the parameters that a browser would send from the plan's form."""
    form = element(html, "plan")
    params = {}
    for tag in re.findall(r"<input\s[^>]*>", form):
        attributes = dict(re.findall(r'(\w+)="([^"]*)"', tag))
        if attributes["type"] not in ("radio", "checkbox") or re.search(r"\schecked\b", tag):
            params[attributes["name"]] = unescape(attributes.get("value", ""))
    for name, options in re.findall(r'<select\s[^>]*name="(\w+)"[^>]*>(.*?)</select>', form, re.S):
        selected = re.search(r'value="([^"]*)"\s+selected', options)
        first = re.search(r'value="([^"]*)"', options)
        params[name] = (selected or first)[1]
    return params


def figure_of(html):
    """Return the page's chart, as the data that Plotly is given."""
    return json.loads(element(html, "chart-data"))


def amount(text):
    """Return the number in an amount of money that is written the US way."""
    return Decimal(re.sub(r"[^\d.-]", "", text.replace("−", "-")))


def steps_of(html):
    """Return the title, the name and the lines of each step of the working, from the text to be copied."""
    steps = []
    for block in unescape(element(html, "working-text")).split("\n\n"):
        title, _, sides = block.partition("\n")
        name, *lines = (part.strip() for part in sides.split("="))
        steps.append((title, name, lines))
    return steps


def drawn_steps_of(html):
    """Return the lines of each step of the working, from the MathML that the page draws."""
    return [drawn_lines(step) for step in re.findall('<span class="sides.*?</div>', element(html, "formula"))]


def drawn_lines(step):
    """Return the lines of one step's MathML, as text that `evaluate` can read."""
    lines = []
    for side in step.split('<span class="equals">')[1:]:
        pieces = [ElementTree.fromstring(markup) for markup in re.findall("<math .*?</math>", side)]
        lines.append("".join(map(_mathml_as_text, pieces)).removeprefix("="))
    return lines


def names_of(steps):
    """Return the rates, times and factors that a line may use by name: those that just one step gives."""
    results = {}
    for _, name, lines in steps:
        if re.fullmatch(r"([a-z]|rate|[NAF])\d*", name) and not _symbols_in(lines[-1]):
            results.setdefault(name, set()).add(evaluate(lines[-1]))
    # Beside an r1, a plain r is just another stage's rate.
    return {
        name: values.pop()
        for name, values in results.items()
        if len(values) == 1 and f"{name}1" not in results
    }


def values_of(lines, names):
    """Return the value of each line of a step, other than a first line that is the formula in symbols."""
    first_symbols = _symbols_in(lines[0])
    is_formula = first_symbols and (len(lines) != 2 or not first_symbols <= names.keys())
    return [evaluate(line, names) for line in (lines[1:] if is_formula else lines)]


@wide
def evaluate(text, names=None):
    """Work out a displayed formula. Raises KeyError at a symbol that has no value in `names`."""
    source = text.replace("^", "**")
    values = {"e": Decimal(1).exp()} | (names or {})

    def value(node):
        match node:
            case ast.BinOp(left, sign, right):
                return _PYTHON_OPERATORS[type(sign)](value(left), value(right))
            case ast.UnaryOp(ast.USub(), operand):
                return -value(operand)
            case ast.Call(ast.Name("ln" | "LN"), [argument]):
                return value(argument).ln()
            case ast.Call(ast.Name("EXP"), [argument]):
                return value(argument).exp()
            case ast.Name(name):
                return values[name]
            case ast.Constant():
                # From the digits as written, because Python has read them as a float.
                return Decimal(ast.get_source_segment(source, node))
        raise AssertionError(f"a calculator could not read {text!r}")

    return value(ast.parse(source, mode="eval").body)


@wide
def value_of(tree, values):
    """Work out a formula's tree, with no help from the code that writes it out."""
    match tree:
        case Number(value):
            return value
        case Symbol(name):
            return Decimal(values[name])
        case Call("ln", (argument,)):
            return value_of(argument, values).ln()
        case Call("exp", (argument,)):
            return value_of(argument, values).exp()
        case Operation(sign, left, right):
            return _TREE_OPERATORS[sign](value_of(left, values), value_of(right, values))
    raise AssertionError(f"not a formula: {tree!r}")


def _symbols_in(line):
    return set(re.findall(r"[A-Za-z]\w*", line)) - {"ln", "e"}


def _mathml_as_text(node):
    parts = [_mathml_as_text(child) for child in node]
    match node.tag:
        case "mfrac":
            return "(({})/({}))".format(*parts)
        case "msup":
            return "(({})^({}))".format(*parts)
    return "".join(parts) or node.text.translate(_AS_TYPED)
