"""A formula as text that a calculator accepts, and as a spreadsheet's formula."""

from typing import NamedTuple

from markupsafe import Markup

from ..inputs.locales import NumberFormat
from ..report.formulas import Call, Expr, Number, Operation, Step, Symbol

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


# A step of the working as MathML. Formulas hold only our own symbols and numbers, so nothing is escaped.
#
# Browsers do not break a line of MathML, so each piece is a formula of its own, in boxes that wrap.


# Where a long line may break: before a term, and failing that before a factor.
_TERM_BREAK, _FACTOR_BREAK = "\n", "\t"
_INFIX = {"+": "+", "-": "−", "*": "×", "/": "÷"}
# In letters: the longest piece that fits a phone, and the longest step that stays on one line.
_LONGEST_PIECE, _ONE_LINE = 30, 44
_MATH = '<math displaystyle="true">{}</math>'


class _Drawn(NamedTuple):
    markup: str
    width: float  # roughly, in letters

    @property
    def whole(self) -> str:
        return f"<mrow>{self.markup.replace(_TERM_BREAK, '').replace(_FACTOR_BREAK, '')}</mrow>"


def as_mathml(step: Step, style: NumberFormat) -> Markup:
    lines = [_drawn(line, style) for line in step.lines]
    sides = "".join(f'<span class="equals">{_in_pieces(f"<mo>=</mo>{it.markup}")}</span>' for it in lines)
    stacked = " stacked" if sum(line.width for line in lines) > _ONE_LINE else ""
    return Markup(f'{_MATH.format(f"<mi>{step.name}</mi>")}<span class="sides{stacked}">{sides}</span>')


def _in_pieces(markup: str) -> str:
    terms = ("".join(map(_MATH.format, term.split(_FACTOR_BREAK))) for term in markup.split(_TERM_BREAK))
    return "".join(f"<span>{term}</span>" for term in terms)


def _drawn(expr: Expr, style: NumberFormat) -> _Drawn:
    match expr:
        case Number(value):
            digits = style.grouped(value.copy_abs())
            markup = f"<mn>{digits}</mn>"
            return _Drawn(f'<mrow><mo rspace="0">−</mo>{markup}</mrow>' if value < 0 else markup, len(digits))
        case Symbol(name):
            return _Drawn(f"<mi>{name}</mi>", len(name))
        case Call("exp", (power,)):
            return _drawn(Symbol("e") ** power, style)
        case Call(name, (argument,)):
            inner = _bracketed(_drawn(argument, style))
            return _Drawn(f"<mi>{name}</mi>{inner.markup}", inner.width + len(name))
        case Operation(_, left, right):
            return _operation(expr, _drawn(left, style), _drawn(right, style))
    raise TypeError(expr)


def _operation(operation: Operation, left: _Drawn, right: _Drawn) -> _Drawn:
    sign, widest = operation.sign, max(left.width, right.width)
    if sign == "/" and widest <= _LONGEST_PIECE:
        return _Drawn(f"<mfrac>{left.whole}{right.whole}</mfrac>", widest)
    around_left, around_right = brackets_of(operation)
    left = _bracketed(left) if around_left else left
    if sign == "^":
        return _Drawn(f"<msup>{left.whole}{right.whole}</msup>", left.width + 0.7 * right.width)
    right = _bracketed(right) if around_right else right
    if sign == "over":
        slash = '<mo lspace="0.1em" rspace="0.1em">/</mo>'
        return _Drawn(f"{left.whole}{slash}{right.whole}", left.width + right.width + 1)
    gap = _TERM_BREAK if sign in "+-" else _FACTOR_BREAK
    markup = f'{left.markup}{gap}<mo form="infix">{_INFIX[sign]}</mo>{right.markup}'
    return _Drawn(markup, left.width + right.width + 2)


def _bracketed(inner: _Drawn) -> _Drawn:
    is_long = inner.width > _LONGEST_PIECE
    # Brackets grow only around a fraction: without a maths font, stretched ones look broken.
    mark = "<mo>" if "<mfrac>" in inner.markup and not is_long else '<mo stretchy="false">'
    drawn = _Drawn(f"{mark}(</mo>{inner.markup}{mark})</mo>", inner.width + 1.5)
    return drawn._replace(markup=drawn.markup.replace(_TERM_BREAK, _FACTOR_BREAK) if is_long else drawn.whole)
