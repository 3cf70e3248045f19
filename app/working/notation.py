"""Expressions written once and shown twice: as MathML, and as text that a calculator accepts."""

from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from functools import cache

from ..finance.arithmetic import as_decimal

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
# Where a long line may break: before a term, and failing that before a factor.
TERM_BREAK, FACTOR_BREAK = "\n", "\t"
_LONGEST_PIECE = 42
_PLAIN_RANGE = range(-12, 31)


class Expr:
    """Built only from our own symbols and numbers, so the MathML is safe as it stands."""

    __slots__ = ("mathml", "rank", "text")

    def __init__(self, text: str, mathml: str, rank: int = _ATOM) -> None:
        self.text, self.mathml, self.rank = text, mathml, rank

    @property
    def unbroken(self) -> str:
        return self.mathml.replace(TERM_BREAK, "").replace(FACTOR_BREAK, "")

    @property
    def is_long(self) -> bool:
        """Too long for a phone, so it must be free to break."""
        return len(self.text) > _LONGEST_PIECE

    def _at_least(self, rank: int) -> "Expr":
        return self if self.rank >= rank and self.text[0] != "-" else self._bracketed()

    def _bracketed(self) -> "Expr":
        if self.is_long:
            return Expr(
                f"({self.text})", f'<mo stretchy="false">(</mo>{self.mathml}<mo stretchy="false">)</mo>'
            )
        # Brackets grow only around a fraction: without a maths font, stretched ones look broken.
        mark = "<mo>" if "<mfrac>" in self.mathml else '<mo stretchy="false">'
        return Expr(f"({self.text})", f"<mrow>{mark}(</mo>{self.unbroken}{mark})</mo></mrow>")

    def _joined(self, typed: str, drawn: str, right: "Expr", rank: int) -> "Expr":
        """On one line, which may break before the sign."""
        gap = TERM_BREAK if rank == _SUM else FACTOR_BREAK
        mathml = f"{self.mathml}{gap}<mo form='infix'>{drawn}</mo>{right.mathml}"
        return Expr(f"{self.text} {typed} {right.text}", mathml, rank)

    def __add__(self, other: "Expr") -> "Expr":
        return self._joined("+", "+", other._at_least(_SUM), _SUM)

    def __sub__(self, other: "Expr") -> "Expr":
        return self._joined("-", "−", other._at_least(_PRODUCT), _SUM)

    def __mul__(self, other: "Expr") -> "Expr":
        if other is ONE:
            return self
        if self is ONE:
            return other
        left = self if self.rank >= _PRODUCT else self._bracketed()
        return left._joined("*", "×", other._at_least(_PRODUCT), _PRODUCT)

    def __truediv__(self, other: "Expr") -> "Expr":
        if other is ONE:
            return self
        left, right = self._at_least(_PRODUCT), other._at_least(_POWER)
        if self.is_long or other.is_long:
            return left._joined("/", "÷", right, _PRODUCT)
        text = f"{left.text} / {right.text}"
        return Expr(
            text, f"<mfrac><mrow>{self.unbroken}</mrow><mrow>{other.unbroken}</mrow></mfrac>", _PRODUCT
        )

    def __pow__(self, other: "Expr") -> "Expr":
        if other is ONE:
            return self
        base = self._at_least(_ATOM)
        text = f"{base.text}^{other._at_least(_ATOM).text}"
        return Expr(text, f"<msup><mrow>{base.unbroken}</mrow><mrow>{other.unbroken}</mrow></msup>", _POWER)

    def over(self, other: "Expr") -> "Expr":
        """A division on one line, for inside brackets and exponents."""
        if other is ONE:
            return self
        left, right = self if self.rank >= _PRODUCT else self._bracketed(), other._at_least(_POWER)
        slash = '<mo lspace="0.1em" rspace="0.1em">/</mo>'
        return Expr(f"{left.text}/{right.text}", f"{left.unbroken}{slash}{right.unbroken}", _PRODUCT)


# This one drops out of products, divisors and exponents; number(1) does not.
ONE = Expr("1", "<mn>1</mn>")


@cache
def symbol(name: str) -> Expr:
    return Expr(name, f"<mi>{name}</mi>")


def negated(value: Expr) -> Expr:
    return Expr(f"-{value.text}", f'<mrow><mo rspace="0">−</mo>{value.unbroken}</mrow>', _POWER)


def ln(argument: Expr) -> Expr:
    inner = argument._bracketed()
    return Expr(f"ln{inner.text}", f"<mrow><mi>ln</mi>{inner.unbroken}</mrow>")


@cache
def _significant(digits: int) -> Context:
    return Context(prec=digits, rounding=ROUND_HALF_UP, Emin=-(10**9), Emax=10**9)


def number(value: Decimal | int, digits: int = 64) -> Expr:
    """To so many significant digits; the default keeps anything typed exact."""
    shown = _significant(digits).normalize(value) if value else Decimal(0)
    if shown.adjusted() in _PLAIN_RANGE:
        return fixed(shown)
    mantissa, exponent = f"{shown:e}".split("e")
    return fixed(Decimal(mantissa)) * number(10) ** number(int(exponent))


def fixed(value: Decimal) -> Expr:
    """With the decimals it has, such as an amount already rounded to the cent."""
    if value < 0:
        return Expr(f"{value:f}", f'<mrow><mo rspace="0">−</mo><mn>{value.copy_abs():,f}</mn></mrow>')
    return Expr(f"{value:f}", f"<mn>{value:,f}</mn>")


def ratio(value: Fraction, digits: int) -> Expr:
    """A short decimal where there is one; else an exact fraction, such as 20/12 for 20 months."""
    if 10**6 % value.denominator == 0 or value.denominator > 10**4:
        return number(as_decimal(value), max(digits, 20 * (value.denominator < 10**7)))
    denominator = 12 if 12 % value.denominator == 0 else value.denominator
    return number(int(value * denominator)).over(number(denominator))


def total(terms: list[tuple[Decimal, Expr]], digits: int) -> Expr:
    """A sum of amounts times their factors, with a negative amount written as a subtraction."""
    (amount, factor), *others = terms or [(Decimal(0), ONE)]
    worked = number(amount, digits) * factor
    for amount, factor in others:
        term = number(abs(amount), digits) * factor
        worked = worked - term if amount < 0 else worked + term
    return worked
