"""Writing a formula's tree as plain text, as a spreadsheet's formula and as MathML.

All three share one rule for where brackets go. Formulas hold only the app's own symbols and numbers, so
nothing in the MathML needs escaping.
"""

from typing import NamedTuple

from markupsafe import Markup

from ..inputs.locales import NumberFormat
from ..report.formulas import Call, Expr, Number, Operation, Step, Symbol

# Levels of precedence, from the loosest to the tightest.
_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_PRECEDENCE = {"+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT, "over": _PRODUCT, "^": _POWER}
# The lowest precedence that each operator's right operand may have without brackets.
_MIN_RIGHT_PRECEDENCE = {"+": _SUM, "-": _PRODUCT, "*": _PRODUCT, "/": _POWER, "over": _POWER, "^": _ATOM}

_TEXT_OPERATORS = {"+": " + ", "-": " - ", "*": " * ", "/": " / ", "over": "/", "^": "^"}
_SPREADSHEET_OPERATORS = {operator: text.strip() for operator, text in _TEXT_OPERATORS.items()}
_MATHML_OPERATORS = {"+": "+", "-": "−", "*": "×", "/": "÷"}

# Browsers do not break a line of MathML, so a long formula is cut into separate <math> elements, in boxes
# that wrap. Until then, these characters mark the cuts: before a term, or failing that before a factor.
_TERM_BREAK = "\n"
_FACTOR_BREAK = "\t"

# Rough widths, in characters.
_MAX_PIECE_WIDTH = 30  # the widest unbroken piece that fits a phone
_MAX_ONE_LINE_WIDTH = 44  # a wider step puts each of its sides on a line of its own
_BRACKETS_WIDTH = 1.5
_OPERATOR_WIDTH = 2
_SLASH_WIDTH = 1
_EXPONENT_SCALE = 0.7  # an exponent is set in smaller type


class _Dialect(NamedTuple):
    """How plain text and a spreadsheet differ in writing a formula."""

    operators: dict[str, str]
    argument_separator: str
    is_spreadsheet: bool


_PLAIN_TEXT = _Dialect(_TEXT_OPERATORS, ", ", is_spreadsheet=False)


class _Fragment(NamedTuple):
    """The MathML of part of a formula."""

    markup: str  # may contain _TERM_BREAK and _FACTOR_BREAK
    width: float  # roughly, in characters

    @property
    def unbroken(self) -> str:
        """The markup as a single element, with no place for a line to break."""
        markup = self.markup.replace(_TERM_BREAK, "").replace(_FACTOR_BREAK, "")
        return f"<mrow>{markup}</mrow>"


def as_text(expr: Expr) -> str:
    """Return a formula as plain text, of the kind that a scientific calculator accepts.

    >>> pv, a, r, n, t = map(Symbol, ["PV", "a", "r", "n", "t"])
    >>> as_text(pv * (a + r.inline_divide(n)) ** (n * t))
    'PV * (a + r/n)^(n * t)'
    """
    return _write(expr, _PLAIN_TEXT)


def as_excel(expr: Expr, separator: str = ",") -> str:
    """Return a formula for a spreadsheet, without the leading `=`. `separator` goes between arguments."""
    return _write(expr, _Dialect(_SPREADSHEET_OPERATORS, separator, is_spreadsheet=True))


def as_mathml(step: Step, number_format: NumberFormat) -> Markup:
    """Return a step of the working as HTML with MathML in it, which wraps to fit a narrow screen."""
    fragments = [_draw(line, number_format) for line in step.lines]
    sides = ""
    for fragment in fragments:
        pieces = _split_at_breaks(f"<mo>=</mo>{fragment.markup}")
        sides += f'<span class="equals">{pieces}</span>'
    is_too_wide = sum(fragment.width for fragment in fragments) > _MAX_ONE_LINE_WIDTH
    classes = "sides stacked" if is_too_wide else "sides"
    name = _wrap_in_math(_draw_name(step.name))
    return Markup(f'{name}<span class="{classes}">{sides}</span>')


def _left_needs_brackets(operation: Operation) -> bool:
    left = operation.left
    if operation.operator == "^":
        return _precedence(left) < _ATOM or _starts_with_minus(left)
    return _precedence(left) < _PRECEDENCE[operation.operator]


def _right_needs_brackets(operation: Operation) -> bool:
    right = operation.right
    return _precedence(right) < _MIN_RIGHT_PRECEDENCE[operation.operator] or _starts_with_minus(right)


def _precedence(expr: Expr) -> int:
    """Return how tightly an expression holds together when it is written without brackets."""
    if isinstance(expr, Operation):
        return _PRECEDENCE[expr.operator]
    if isinstance(expr, Call) and expr.name == "exp":
        return _POWER  # text and MathML write it as e^x
    return _ATOM


def _starts_with_minus(expr: Expr) -> bool:
    """Return whether an expression's leftmost number is negative, other than as the base of a power."""
    if isinstance(expr, Operation):
        # A negative base has brackets of its own.
        return expr.operator != "^" and _starts_with_minus(expr.left)
    return isinstance(expr, Number) and expr.value < 0


def _write(expr: Expr, dialect: _Dialect) -> str:
    """Return a formula as one line of text in this dialect."""
    match expr:
        case Number(value):
            return f"{value:f}"
        case Symbol(name):
            return name
        case Call("exp", (power,)) if not dialect.is_spreadsheet:
            return _write(Symbol("e") ** power, dialect)
        case Call(name, arguments):
            function = name.upper() if dialect.is_spreadsheet else name
            texts = [_write(argument, dialect) for argument in arguments]
            return f"{function}({dialect.argument_separator.join(texts)})"
        case Operation(operator, left, right):
            left_text = _write(left, dialect)
            if _left_needs_brackets(expr):
                left_text = f"({left_text})"
            right_text = _write(right, dialect)
            if _right_needs_brackets(expr):
                right_text = f"({right_text})"
            return f"{left_text}{dialect.operators[operator]}{right_text}"
    raise TypeError(expr)


def _draw(expr: Expr, number_format: NumberFormat) -> _Fragment:
    """Return a formula as MathML, with marks where a line may break."""
    match expr:
        case Number(value):
            digits = number_format.format_grouped(value.copy_abs())
            markup = f"<mn>{digits}</mn>"
            if value < 0:
                markup = f'<mrow><mo rspace="0">−</mo>{markup}</mrow>'
            return _Fragment(markup, len(digits))
        case Symbol(name):
            return _Fragment(_draw_name(name), len(name))
        case Call("exp", (power,)):
            return _draw(Symbol("e") ** power, number_format)
        case Call(name, (argument,)):
            bracketed = _add_brackets(_draw(argument, number_format))
            return _Fragment(f"<mi>{name}</mi>{bracketed.markup}", bracketed.width + len(name))
        case Operation(_, left, right):
            return _draw_operation(expr, _draw(left, number_format), _draw(right, number_format))
    raise TypeError(expr)


def _draw_name(name: str) -> str:
    """Return a symbol's name as MathML. A number at its end, as in i2, is a subscript."""
    letters = name.rstrip("0123456789")
    if letters == name:
        return f"<mi>{name}</mi>"
    return f"<msub><mi>{letters}</mi><mn>{name.removeprefix(letters)}</mn></msub>"


def _draw_operation(operation: Operation, left: _Fragment, right: _Fragment) -> _Fragment:
    """Join the drawn operands of an operation."""
    operator = operation.operator
    # A stacked fraction cannot wrap, so one that is too wide is written with ÷ instead.
    fraction_width = max(left.width, right.width)
    if operator == "/" and fraction_width <= _MAX_PIECE_WIDTH:
        return _Fragment(f"<mfrac>{left.unbroken}{right.unbroken}</mfrac>", fraction_width)

    if _left_needs_brackets(operation):
        left = _add_brackets(left)
    if operator == "^":
        # An exponent is raised, so it never needs brackets.
        width = left.width + _EXPONENT_SCALE * right.width
        return _Fragment(f"<msup>{left.unbroken}{right.unbroken}</msup>", width)

    if _right_needs_brackets(operation):
        right = _add_brackets(right)
    if operator == "over":
        slash = '<mo lspace="0.1em" rspace="0.1em">/</mo>'
        return _Fragment(f"{left.unbroken}{slash}{right.unbroken}", left.width + right.width + _SLASH_WIDTH)

    line_break = _TERM_BREAK if operator in ("+", "-") else _FACTOR_BREAK
    markup = f'{left.markup}{line_break}<mo form="infix">{_MATHML_OPERATORS[operator]}</mo>{right.markup}'
    return _Fragment(markup, left.width + right.width + _OPERATOR_WIDTH)


def _add_brackets(inner: _Fragment) -> _Fragment:
    """Put a fragment in brackets. A line may break inside them only if they are too wide for a phone."""
    must_wrap = inner.width > _MAX_PIECE_WIDTH
    # Brackets stretch only around a fraction: without a maths font, stretched ones look broken.
    should_stretch = "<mfrac>" in inner.markup and not must_wrap
    start_tag = "<mo>" if should_stretch else '<mo stretchy="false">'
    bracketed = _Fragment(f"{start_tag}(</mo>{inner.markup}{start_tag})</mo>", inner.width + _BRACKETS_WIDTH)
    if must_wrap:
        # Terms inside brackets are parts of one factor, so a break between them is a last resort.
        return _Fragment(bracketed.markup.replace(_TERM_BREAK, _FACTOR_BREAK), bracketed.width)
    return _Fragment(bracketed.unbroken, bracketed.width)


def _split_at_breaks(markup: str) -> str:
    """Return HTML with a <span> for each term of the markup, and in it a <math> for each factor."""
    spans = []
    for term in markup.split(_TERM_BREAK):
        factors = "".join(map(_wrap_in_math, term.split(_FACTOR_BREAK)))
        spans.append(f"<span>{factors}</span>")
    return "".join(spans)


def _wrap_in_math(markup: str) -> str:
    return f'<math displaystyle="true">{markup}</math>'
