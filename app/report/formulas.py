"""Formulas as expression trees, and the steps by which an answer is worked out.

A formula is written once, in symbols, with Python's own operators. `Expr.substitute` then puts numbers or
cell names in place of the symbols, and `render.formulas` writes the tree as MathML, as text or for a
spreadsheet. Nothing here evaluates a formula: the figures come from the engines in `finance`.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from ..finance.arithmetic import as_decimal

MAX_DIGITS = 40  # the most significant digits that a computed number can show
_SPREADSHEET_DIGITS = 15
_ALL_DIGITS = 64  # significant digits, enough for anything that fits in a field
_PLAIN_EXPONENTS = range(-12, 31)  # a number outside these powers of ten is written in scientific notation

# How `ratio` writes a fraction, by its denominator.
_SHORT_DECIMAL_SCALE = 10**6  # a denominator that divides this gives a short decimal
_MAX_SHOWN_DENOMINATOR = 10**4  # a larger one is not shown as a fraction


class Expr:
    """A node of a formula. The operators + - * / and ** build larger formulas."""

    __slots__ = ()

    def __add__(self, other: "Expr") -> "Expr":
        return _combine("+", self, other)

    def __sub__(self, other: "Expr") -> "Expr":
        return _combine("-", self, other)

    def __mul__(self, other: "Expr") -> "Expr":
        return _combine("*", self, other)

    def __truediv__(self, other: "Expr") -> "Expr":
        return _combine("/", self, other)

    def __pow__(self, other: "Expr") -> "Expr":
        return _combine("^", self, other)

    def inline_divide(self, other: "Expr") -> "Expr":
        """Return a division that is drawn on one line, as r/n, for use inside brackets and exponents."""
        return _combine("over", self, other)

    def substitute(self, values: Mapping[str, "Expr"]) -> "Expr":
        """Return this formula with each symbol that `values` names replaced by its value."""
        match self:
            case Symbol(name):
                return values.get(name, self)
            case Operation(operator, left, right):
                return _combine(operator, left.substitute(values), right.substitute(values))
            case Call(name, arguments):
                return Call(name, tuple(argument.substitute(values) for argument in arguments))
        return self

    def symbols(self) -> Iterator[str]:
        """Yield the name of each symbol in this formula, from left to right and with repeats."""
        match self:
            case Symbol(name):
                yield name
            case Operation(_, left, right):
                yield from left.symbols()
                yield from right.symbols()
            case Call(_, arguments):
                for argument in arguments:
                    yield from argument.symbols()

    def computed_numbers(self) -> Iterator["Computed"]:
        """Yield each computed number in this formula, from left to right and with repeats."""
        if isinstance(self, Operation):
            yield from self.left.computed_numbers()
            yield from self.right.computed_numbers()
        elif isinstance(self, Computed):
            yield self
        elif isinstance(self, Call):
            for argument in self.arguments:
                yield from argument.computed_numbers()

    def replace_computed(self, show: Callable[["Computed"], "Expr"]) -> "Expr":
        """Return this formula with each computed number replaced by what `show` makes of it."""
        if isinstance(self, Operation):
            left = self.left.replace_computed(show)
            right = self.right.replace_computed(show)
            is_unchanged = left is self.left and right is self.right
            return self if is_unchanged else Operation(self.operator, left, right)
        if isinstance(self, Computed):
            return show(self)
        if isinstance(self, Call):
            return Call(self.name, tuple(argument.replace_computed(show) for argument in self.arguments))
        return self


@dataclass(frozen=True, slots=True)
class Number(Expr):
    """A literal number."""

    value: Decimal  # with exactly the decimals that are to be shown


@dataclass(frozen=True, slots=True)
class Computed(Expr):
    """A number that was worked out and not typed. `digits.shorten` rounds it before it is shown."""

    value: Decimal
    places: int | None  # the currency's decimals, if it is an amount of money


@dataclass(frozen=True, slots=True)
class Symbol(Expr):
    """A variable such as PV, or a reference to a spreadsheet's cell."""

    name: str


@dataclass(frozen=True, slots=True)
class Operation(Expr):
    """Two formulas joined by an operator."""

    operator: str  # + - * / ^, or `over` for a division on one line
    left: Expr
    right: Expr


@dataclass(frozen=True, slots=True)
class Call(Expr):
    """A function applied to its arguments."""

    name: str  # `ln`, `exp`, or a spreadsheet's function
    arguments: tuple[Expr, ...]


# This very object drops out of products, divisors and exponents, so `x * ONE` is `x`.
# Use `number(1)` for a 1 that must be shown.
ONE: Expr = Number(Decimal(1))


class Step(NamedTuple):
    """One step of the working, shown under its title as `name = lines[0] = lines[1] = …`."""

    title: str
    name: str  # the symbol whose value the step finds
    lines: list[Expr]  # usually the formula, the same with numbers in it, and the result
    note: str = ""  # shown after the result, to say what it leaves out


class SheetFormula(NamedTuple):
    """A formula with which to check the answer in a spreadsheet."""

    formula: Expr | None  # None where no formula can express the plan
    remark: str


class KeyPress(NamedTuple):
    """One line of keys to press on a financial calculator."""

    keys: list[str]  # in order; one that starts with a digit is a number to type
    remark: str = ""


class Keystrokes(NamedTuple):
    """How to check the answer on a financial calculator."""

    presses: list[KeyPress]  # empty where such a calculator cannot take the plan
    remark: str


class Working(NamedTuple):
    """How an answer is worked out, and how to check it elsewhere."""

    main_steps: list[Step]  # always on show: the formula, the person's numbers in it, and the result
    detail_steps: list[Step]  # the detail, shown on request
    meanings: dict[str, str]  # what each symbol stands for
    sheet: SheetFormula
    keys: Keystrokes | None = None
    remarks: Sequence[str] = ()

    def legend(self, steps: list[Step]) -> dict[str, str]:
        """Return the meanings of just the symbols that these steps use."""
        used = set()
        for step in steps:
            used.add(step.name)
            used.update(step.lines[0].symbols())
        return {name: meaning for name, meaning in self.meanings.items() if name in used}


def build_step(title: str, name: str, *lines: Expr, note: str = "") -> Step:
    """Return a step of the working, leaving out any line that repeats an earlier one."""
    distinct_lines: list[Expr] = []
    for line in lines:
        if line not in distinct_lines:
            distinct_lines.append(line)
    return Step(title, name, distinct_lines, note)


def call(name: str, *arguments: Expr) -> Expr:
    """Return a call of the function `name`, such as `ln` or a spreadsheet's FV."""
    return Call(name, arguments)


def number(value: Decimal | int, digits: int = _ALL_DIGITS) -> Expr:
    """Return a number rounded to `digits` significant digits. The default keeps anything typed exact.

    A very large or very small number becomes a product with a power of ten.
    """
    shown = to_digits(value, digits)
    if shown.adjusted() in _PLAIN_EXPONENTS:
        return Number(shown)
    mantissa, exponent = f"{shown:e}".split("e")
    return Number(Decimal(mantissa)) * number(10) ** number(int(exponent))


def computed(value: Decimal, places: int | None = None) -> Expr:
    """Return a number whose digits are still to be chosen. For an amount, pass the currency's `places`."""
    return Computed(to_digits(value, MAX_DIGITS), places)


def for_spreadsheet(formula: Expr) -> Expr:
    """Return a formula with as many digits of each computed number as a spreadsheet keeps."""
    return formula.replace_computed(lambda each: number(each.value, _SPREADSHEET_DIGITS))


def to_digits(value: Decimal | int, digits: int) -> Decimal:
    """Round to `digits` significant digits, and drop any zeros at the end."""
    return _rounding_context(digits).normalize(value) if value else Decimal(0)


def ratio(value: Fraction) -> Expr:
    """Return a fraction in its most readable form.

    That is a short decimal if there is one, or else an exact fraction such as 20/12 for 20 months. If the
    denominator is too long to read, it is a computed number.
    """
    denominator = value.denominator
    if _SHORT_DECIMAL_SCALE % denominator == 0:
        return number(as_decimal(value))
    if denominator > _MAX_SHOWN_DENOMINATOR:
        return computed(as_decimal(value))
    if 12 % denominator == 0:
        denominator = 12  # so that the numerator counts months
    return number(int(value * denominator)).inline_divide(number(denominator))


def signed_sum(terms: list[tuple[Decimal, Expr]], places: int | None = None) -> Expr:
    """Return the sum of amount × factor over `terms`, with negative amounts written as subtractions.

    The amounts are shown exactly, unless the currency's `places` are given to say that they are computed.
    """

    def build_amount(amount: Decimal) -> Expr:
        return number(amount) if places is None else computed(amount, places)

    if not terms:
        return number(0)
    first_amount, first_factor = terms[0]
    formula = build_amount(first_amount) * first_factor
    for amount, factor in terms[1:]:
        term = build_amount(amount.copy_abs()) * factor
        formula = formula - term if amount < 0 else formula + term
    return formula


# The formulas of compound interest that the calculators share. In each, `rate` is per period, and None
# stands for 0%, at which the usual formulas for an annuity would divide by zero.


def growth_factor(rate: Expr | None, periods: Expr) -> Expr:
    """Return the formula for what 1 grows to: (1 + rate)^periods."""
    if rate is None:
        return ONE
    return (ONE + rate) ** periods


def annuity(rate: Expr | None, count: Expr, gap: Expr = ONE) -> Expr:
    """Return the formula for what `count` payments of 1, `gap` periods apart, are worth at the last one.

    With a payment every period, that is ((1 + rate)^count − 1) / rate.
    """
    if rate is None or count is ONE:
        return count
    rate_per_payment = rate if gap is ONE else growth_factor(rate, gap) - ONE
    return (growth_factor(rate, gap * count) - ONE) / rate_per_payment


def rising_annuity(rate: Expr | None, per_year: Expr, rise: Expr, years: Expr, *, keeps_pace: bool) -> Expr:
    """Return the formula for what yearly payments that start at 1 and then rise are worth at the last one.

    `per_year` is the number of periods in a year, and `rise` is the yearly rate at which payments rise.
    `keeps_pace` says that they rise exactly as fast as money grows, where the usual formula is 0/0.
    """
    if years is ONE:
        return ONE
    if keeps_pace:
        return years * growth_factor(rise, years - ONE)
    if rate is None:
        return annuity(rise, years)
    excess_growth = rate - rise if per_year is ONE else growth_factor(rate, per_year) - (ONE + rise)
    return (growth_factor(rate, per_year * years) - growth_factor(rise, years)) / excess_growth


def _combine(operator: str, left: Expr, right: Expr) -> Expr:
    """Return `left operator right`, leaving out a ONE that would change nothing."""
    if right is ONE and operator not in ("+", "-"):
        return left
    if left is ONE and operator == "*":
        return right
    return Operation(operator, left, right)


@cache
def _rounding_context(digits: int) -> Context:
    """Return a context that rounds to so many significant digits, with room for any exponent shown."""
    return Context(prec=digits, rounding=ROUND_HALF_UP, Emin=-(10**9), Emax=10**9)
