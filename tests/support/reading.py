"""Reading a rendered page as a person or a calculator would."""

import ast
import json
import operator
import re
from decimal import Decimal
from html import unescape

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
            case ast.Name(name):
                return values[name]
            case ast.Constant():
                return Decimal(ast.get_source_segment(source, node))
        raise AssertionError(f"a calculator could not read {text!r}")

    return value(ast.parse(source, mode="eval").body)
