"""A formula as text that a calculator accepts, and as a spreadsheet's formula."""

from typing import NamedTuple

from ..report.expr import Call, Expr, Number, Operation, Symbol

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_RANKS = {"+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT, "over": _PRODUCT, "^": _POWER}
# The loosest that the right side may bind without brackets.
_RIGHT = {"+": _SUM, "-": _PRODUCT, "*": _PRODUCT, "/": _POWER, "over": _POWER, "^": _ATOM}


class _Dialect(NamedTuple):
    signs: dict[str, str]
    separator: str  # of a function's arguments
    is_sheet: bool


_TEXT = _Dialect({"+": " + ", "-": " - ", "*": " * ", "/": " / ", "over": "/", "^": "^"}, ", ", False)
_SHEET_SIGNS = {sign: typed.strip() for sign, typed in _TEXT.signs.items()}


def as_text(expr: Expr) -> str:
    """
    >>> as_text(Symbol("PV") * (Symbol("a") + Symbol("r").over(Symbol("n"))) ** (Symbol("n") * Symbol("t")))
    'PV * (a + r/n)^(n * t)'
    """
    return _written(expr, _TEXT)


def as_excel(expr: Expr, separator: str = ",") -> str:
    """Without the leading equals sign."""
    return _written(expr, _Dialect(_SHEET_SIGNS, separator, True))


def brackets_of(operation: Operation) -> tuple[bool, bool]:
    """Whether the left side needs them, and the right."""
    sign, left, right = operation.sign, operation.left, operation.right
    is_loose_base = sign == "^" and (_rank(left) < _ATOM or _starts_negative(left))
    around_left = is_loose_base or _rank(left) < _RANKS[sign]
    return around_left, _rank(right) < _RIGHT[sign] or _starts_negative(right)


def _rank(expr: Expr) -> int:
    if isinstance(expr, Operation):
        return _RANKS[expr.sign]
    return _POWER if isinstance(expr, Call) and expr.name == "exp" else _ATOM


def _starts_negative(expr: Expr) -> bool:
    if isinstance(expr, Operation):
        return expr.sign != "^" and _starts_negative(expr.left)
    return isinstance(expr, Number) and expr.value < 0


def _written(expr: Expr, dialect: _Dialect) -> str:
    match expr:
        case Number(value):
            return f"{value:f}"
        case Symbol(name):
            return name
        case Call("exp", (power,)) if not dialect.is_sheet:
            return _written(Symbol("e") ** power, dialect)
        case Call(name, arguments):
            inside = dialect.separator.join(_written(argument, dialect) for argument in arguments)
            return f"{name.upper() if dialect.is_sheet else name}({inside})"
        case Operation(sign, left, right):
            sides = zip((_written(left, dialect), _written(right, dialect)), brackets_of(expr), strict=True)
            return dialect.signs[sign].join(f"({text})" if around else text for text, around in sides)
    raise TypeError(expr)
