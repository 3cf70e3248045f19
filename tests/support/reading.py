"""Reading a rendered page as a person or a calculator would."""

import ast
import json
import operator
import re
from decimal import Decimal
from html import unescape
from xml.etree import ElementTree

from app.report.formulas import Call, Number, Operation, Symbol

from ..oracles.ledger import wide


def text_of(html):
    """The words of some markup, with block boundaries as spaces."""
    html = re.sub(r"<script.*?</script>|</?(a|strong|span|mark)\b[^>]*>", "", html, flags=re.S)
    return " ".join(unescape(re.sub(r"<[^>]+>", " ", html)).split())


def element(html, id):
    """The inside of an element that has none of its own kind within it."""
    found = re.search(rf'<(\w+)[^>]* id="{id}"[^>]*>(.*?)</\1>', html, re.S)
    assert found, f"no #{id} on the page"
    return found[2]


def rows_of(html):
    rows = [row.partition("</table>")[0] for row in re.split(r"<tr\b[^>]*>", html)[1:]]
    return [[text_of(cell) for cell in re.split(r"<t[dh]\b[^>]*>", row)[1:]] for row in rows]


def link_to(html, words):
    for href, inside in re.findall(r'<a [^>]*?href="([^"]*)"[^>]*>(.*?)</a>', html, re.S):
        if text_of(inside) == words:
            return unescape(href)
    raise AssertionError(f"no link to {words!r}")


def form_of(html):
    """What a browser would send from the plan's form."""
    form, sent = element(html, "plan"), {}
    for tag in re.findall("<input [^>]*>", form):
        given = dict(re.findall(r'(\w+)="([^"]*)"', tag))
        if given["type"] not in ("radio", "checkbox") or " checked" in tag:
            sent[given["name"]] = unescape(given.get("value", ""))
    for name, options in re.findall(r'<select [^>]*name="(\w+)"[^>]*>(.*?)</select>', form, re.S):
        sent[name] = (
            re.search('value="([^"]*)" selected', options) or re.search('value="([^"]*)"', options)
        )[1]
    return sent


def figure_of(html):
    return json.loads(element(html, "chart-data"))


def amount(text):
    return Decimal(re.sub(r"[^\d.-]", "", text.replace("−", "-")))


_OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}
_SIGNS = dict(zip("+-*/^", _OPERATORS.values(), strict=True)) | {"over": operator.truediv}


@wide
def evaluate(text, names=None):
    """Work out a displayed formula. Raises KeyError at a symbol with no value."""
    source = text.replace("^", "**")
    values = {"e": Decimal(1).exp()} | (names or {})

    def value(node):
        match node:
            case ast.BinOp(left, op, right):
                return _OPERATORS[type(op)](value(left), value(right))
            case ast.UnaryOp(ast.USub(), operand):
                return -value(operand)
            case ast.Call(ast.Name("ln"), [argument]):
                return value(argument).ln()
            case ast.Call(ast.Name("LN" | "EXP" as name), [argument]):
                return getattr(value(argument), name.lower())()
            case ast.Name(name):
                return values[name]
            case ast.Constant():
                return Decimal(ast.get_source_segment(source, node))
        raise AssertionError(f"a calculator could not read {text!r}")

    return value(ast.parse(source, mode="eval").body)


@wide
def value_of(expr, values):
    """Work out a formula's tree, with no help from the code that writes it out."""
    match expr:
        case Number(value):
            return value
        case Symbol(name):
            return Decimal(values[name])
        case Call("ln" | "exp" as name, (argument,)):
            return getattr(value_of(argument, values), name)()
        case Operation(sign, left, right):
            return _SIGNS[sign](value_of(left, values), value_of(right, values))
    raise AssertionError(f"not a formula: {expr!r}")


def drawn_lines(step):
    """The lines of a step's MathML, read aloud into calculator text."""
    sides = (re.findall("<math .*?</math>", side) for side in step.split('<span class="equals">')[1:])
    return ["".join(_aloud(ElementTree.fromstring(it)) for it in side).removeprefix("=") for side in sides]


def _aloud(node):
    parts = [_aloud(child) for child in node]
    match node.tag:
        case "mfrac":
            return "(({})/({}))".format(*parts)
        case "msup":
            return "(({})^({}))".format(*parts)
    return "".join(parts) or node.text.translate(str.maketrans("×÷−", "*/-", ","))
