"""A formula as a tree. It is written once, in symbols; `given` puts numbers or cell names in their place.

`render.notation` writes it as MathML, as text and for a spreadsheet.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from ..finance.arithmetic import as_decimal

_PLAIN_RANGE = range(-12, 31)


class Expr:
    __slots__ = ()

    def __add__(self, other: "Expr") -> "Expr":
        return _joined("+", self, other)

    def __sub__(self, other: "Expr") -> "Expr":
        return _joined("-", self, other)

    def __mul__(self, other: "Expr") -> "Expr":
        return _joined("*", self, other)

    def __truediv__(self, other: "Expr") -> "Expr":
        return _joined("/", self, other)

    def __pow__(self, other: "Expr") -> "Expr":
        return _joined("^", self, other)

    def over(self, other: "Expr") -> "Expr":
        """A division that is drawn on one line, for inside brackets and exponents."""
        return _joined("over", self, other)

    def substitute(self, values: Mapping[str, "Expr"]) -> "Expr":
        """The same formula, with these in place of its symbols."""
        match self:
            case Symbol(name):
                return values.get(name, self)
            case Operation(sign, left, right):
                return _joined(sign, left.substitute(values), right.substitute(values))
            case Call(name, arguments):
                return Call(name, tuple(argument.substitute(values) for argument in arguments))
        return self

    def symbols(self) -> Iterator[str]:
        match self:
            case Symbol(name):
                yield name
            case Operation(_, left, right):
                yield from (*left.symbols(), *right.symbols())
            case Call(_, arguments):
                yield from (name for argument in arguments for name in argument.symbols())


@dataclass(frozen=True, slots=True)
class Number(Expr):
    value: Decimal  # with the decimals that are shown


@dataclass(frozen=True, slots=True)
class Symbol(Expr):
    name: str


@dataclass(frozen=True, slots=True)
class Operation(Expr):
    sign: str
    left: Expr
    right: Expr


@dataclass(frozen=True, slots=True)
class Call(Expr):
    name: str  # `ln`, `exp`, or a spreadsheet's function
    arguments: tuple[Expr, ...]


# This one drops out of products, divisors and exponents; number(1) does not.
ONE: Expr = Number(Decimal(1))


def _joined(sign: str, left: Expr, right: Expr) -> Expr:
    if right is ONE and sign not in "+-":
        return left
    return right if left is ONE and sign == "*" else Operation(sign, left, right)


def call(name: str, *arguments: Expr) -> Expr:
    return Call(name, arguments)


@cache
def _significant(digits: int) -> Context:
    return Context(prec=digits, rounding=ROUND_HALF_UP, Emin=-(10**9), Emax=10**9)


def number(value: Decimal | int, digits: int = 64) -> Expr:
    """To so many significant digits; the default keeps anything typed exact."""
    shown = _significant(digits).normalize(value) if value else Decimal(0)
    if shown.adjusted() in _PLAIN_RANGE:
        return Number(shown)
    mantissa, exponent = f"{shown:e}".split("e")
    return Number(Decimal(mantissa)) * number(10) ** number(int(exponent))


def ratio(value: Fraction, digits: int = 20) -> Expr:
    """A short decimal where there is one; else an exact fraction, such as 20/12 for 20 months."""
    if 10**6 % value.denominator == 0 or value.denominator > 10**4:
        return number(as_decimal(value), max(digits, 20 * (value.denominator < 10**7)))
    denominator = 12 if 12 % value.denominator == 0 else value.denominator
    return number(int(value * denominator)).over(number(denominator))


def total(terms: list[tuple[Decimal, Expr]], digits: int = 64) -> Expr:
    """A sum of amounts times their factors, with a negative amount written as a subtraction."""
    (amount, factor), *others = terms or [(Decimal(0), ONE)]
    worked = number(amount, digits) * factor
    for amount, factor in others:
        term = number(amount.copy_abs(), digits) * factor
        worked = worked - term if amount < 0 else worked + term
    return worked


# The formulas of compound interest that the calculators share.
#
# A rate of None is one of 0%, for which the usual formula would divide by zero.


def growth_factor(rate: Expr | None, periods: Expr) -> Expr:
    return (ONE + rate) ** periods if rate else ONE


def annuity(rate: Expr | None, count: Expr, gap: Expr = ONE) -> Expr:
    """What so many amounts of 1, each `gap` periods apart, are worth on the date of the last."""
    if not rate or count is ONE:
        return count
    return (growth_factor(rate, gap * count) - ONE) / (rate if gap is ONE else growth_factor(rate, gap) - ONE)


def rising_annuity(rate: Expr | None, per_year: Expr, rise: Expr, years: Expr, *, keeps_pace: bool) -> Expr:
    """The same for yearly amounts that start at 1 and rise. They keep pace if they rise as money grows."""
    if years is ONE:
        return ONE
    if keeps_pace:
        return years * growth_factor(rise, years - ONE)
    if not rate:
        return annuity(rise, years)
    lead = rate - rise if per_year is ONE else growth_factor(rate, per_year) - (ONE + rise)
    return (growth_factor(rate, per_year * years) - growth_factor(rise, years)) / lead


# How an answer is worked out, and how to check it elsewhere.


class Step(NamedTuple):
    """name = lines[0] = lines[1] = …"""

    title: str
    name: str
    lines: list[Expr]


def build_step(title: str, name: str, *lines: Expr) -> Step:
    """A line that repeats another is left out."""
    return Step(title, name, [line for place, line in enumerate(lines) if line not in lines[:place]])


class SheetFormula(NamedTuple):
    formula: Expr | None  # None where no formula can express the plan
    remark: str


class KeyPress(NamedTuple):
    keys: list[str]  # in order; one that starts with a digit is a number to type
    remark: str = ""


class Keystrokes(NamedTuple):
    presses: list[KeyPress]  # none where a calculator cannot take the plan
    remark: str


class Working(NamedTuple):
    lead: list[Step]  # always on show: the formula, the person's numbers in it, and the result
    steps: list[Step]
    meanings: dict[str, str]  # of symbols
    sheet: SheetFormula
    keys: Keystrokes | None = None
    remarks: Sequence[str] = ()

    def legend(self, steps: list[Step]) -> dict[str, str]:
        used = {name for step in steps for name in (step.name, *step.lines[0].symbols())}
        return {name: meaning for name, meaning in self.meanings.items() if name in used}
