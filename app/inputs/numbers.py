"""Numbers as people type them. The reading never depends on the browser's language."""

import decimal
import re
import unicodedata
from contextlib import suppress
from decimal import Decimal
from enum import Enum, auto
from fractions import Fraction
from typing import NamedTuple

from ..finance.arithmetic import as_decimal, decimal_context
from .currencies import is_currency_word, is_sign_prefix

# With a sign and 16 whole digits, this many still fit in a field when a link writes the number out.
MAX_DECIMALS = 45


class NumberKind(Enum):
    AMOUNT = auto()
    PERCENT = auto()
    COUNT = auto()


class ParseContext(NamedTuple):
    """What the plan's locale and currency say about a lone comma or dot, and about a sign."""

    has_decimal_comma: bool = False
    places: int = 2
    currency: str = ""
    symbols: tuple[str, ...] = ()  # that currency's own
    money_decimal: str = "."  # the mark that pages write in an amount


class ParsedNumber(NamedTuple):
    value: Decimal  # with the decimals as typed
    unit: str = ""  # a currency sign, or a kind of rate such as “apy”
    lone_mark: str = ""  # the comma or dot that was taken for the decimal mark, if nothing else settled that
    fraction: Fraction | None = None  # exactly, for 5⅓


class ParseError(ValueError):
    pass


class TooPrecise(ValueError):
    pass


class AmbiguousNumber(ValueError):
    """A mark that could group the digits or start the decimals, as in 10.000."""

    def __init__(self, grouped: Decimal, small: Decimal) -> None:
        super().__init__(grouped, small)
        self.readings = (grouped, small)


_SCALES = {
    **dict.fromkeys(("k", "thousand"), 3),
    **dict.fromkeys(("万", "萬", "만"), 4),
    **dict.fromkeys(("l", "lakh", "lakhs", "lac", "lacs"), 5),
    **dict.fromkeys(("m", "mn", "mio", "million", "millions"), 6),
    **dict.fromkeys(("cr", "crore", "crores"), 7),
    **dict.fromkeys(("億", "亿", "억"), 8),
    **dict.fromkeys(("b", "bn", "billion", "billions"), 9),
}
_FULL_WIDTH = {code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}
_LOOKALIKES = _FULL_WIDTH | str.maketrans("−–‐‑‒—’‘ʼ´٬٫،⹁٪⁄￥￡￦", "------'''''.,,%/¥£₩")
_PLAIN = re.compile(r"-?[0-9]+")
_SHAPE = re.compile(
    r"(?P<before>[^0-9]*?)"
    r"(?:(?:(?P<whole>[0-9]+)[ -])?(?P<over>[0-9]+)/(?P<under>[0-9]+)"
    # The dot of “Rs.500” belongs to the word.
    r"|(?P<digits>(?:(?<![^\W\d])[.,])?[0-9](?:[0-9.,' ]*[0-9])?)"
    r"(?:(?P<no_cents>[.,/] ?-{1,2})|[.,])?(?:e(?P<exponent>[+-]?[0-9]+)"
    rf"| ?(?P<scale>(?:{'|'.join(word for word in _SCALES if word.isascii())})(?![^\W\d])\.?"
    rf"|[{''.join(word for word in _SCALES if not word.isascii())}]))?)"
    r"(?P<after>[^0-9]*)",
    re.IGNORECASE,
)
_RATE_WORDS = re.compile(
    r"(?: ?(?:%|per ?cent|pct))?(?: ?(?P<kind>apy|aer|apr))?"
    r"(?: ?(?:p\.? ?a\.?|(?:per |a |/ ?)(?:annum|year|yr)))?",
    re.IGNORECASE,
)
_AFFIX = re.compile(r"[a-z]{0,3}[^\w\s.,'()+/-]|[^\W\d_]+\.?|\S", re.IGNORECASE)
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(_[0-9]{3})+|[1-9][0-9]?(_[0-9]{2})+_[0-9]{3}")
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
# A digit typed after 10,000, or Chinese grouping. Links write 12.3450, but never 12.3400.
_SLIPS = {
    False: re.compile(r"[1-9][0-9]{0,3},[0-9]{4,6}"),
    True: re.compile(r"[1-9][0-9]{0,2}\.[0-9]{2,4}00"),
}
_SIGNS = {("", ""): "", ("+", ""): "", ("-", ""): "-", ("", "-"): "-", ("(", ")"): "-"}
_EXACT = decimal.Context(prec=decimal.MAX_PREC)
NO_CONTEXT = ParseContext()


def parse_number(text: str, kind: NumberKind, context: ParseContext = NO_CONTEXT) -> ParsedNumber:
    """The exact value, keeping the decimals as typed.

    >>> [parse_number(text, NumberKind.AMOUNT).value for text in ("1.234,56 €", "($500)", "35 lakh")]
    [Decimal('1234.56'), Decimal('-500'), Decimal('3.5E+6')]
    """
    if _PLAIN.fullmatch(text):
        return ParsedNumber(Decimal(text))
    try:
        return _read(text, kind, context)
    except ParseError:
        # Only as a last resort, since 5L is five lakh even where L is the currency's symbol.
        for symbol in context.symbols:
            pattern = re.escape(_normalised(symbol)) + "?" * symbol.endswith(".")
            with suppress(ParseError):
                coded = re.sub(pattern, f" {context.currency} ", _normalised(text), count=1, flags=re.I)
                return _read(coded, kind, context)
        raise


def _read(text: str, kind: NumberKind, context: ParseContext) -> ParsedNumber:
    if not (shape := _SHAPE.fullmatch(_normalised(text))):
        raise ParseError
    minus, unit = _around(shape["before"], shape["after"], kind)
    if shape["over"]:
        fraction = _fraction(shape, kind) * (-1 if minus else 1)
        with decimal_context():
            return ParsedNumber(round(as_decimal(fraction), 30).normalize(), unit, fraction=fraction)
    if shape["no_cents"] and kind is not NumberKind.AMOUNT:
        raise ParseError
    # An exponent this large is past every limit anyway, and a larger one would overflow.
    exponent = max(
        -999, min(999, int(shape["exponent"] or _SCALES.get((shape["scale"] or "").lower().rstrip("."), 0)))
    )
    digits, is_decimal = shape["digits"], _last_mark_is_decimal(shape, kind, context, has_unit=bool(unit))
    value = Decimal(f"{minus}{_with_point(digits, is_decimal is not False)}e{exponent}")
    marks = re.sub("[0-9]", "", digits)
    if is_decimal is None:
        raise AmbiguousNumber(Decimal(f"{minus}{digits.replace(marks, '')}e{exponent}"), value)
    if len(f"{value:f}".partition(".")[2].rstrip("0")) > MAX_DECIMALS:
        raise TooPrecise
    return ParsedNumber(value, unit, marks if is_decimal and len(marks) == 1 else "")


def _normalised(text: str) -> str:
    """One kind of space, digit, dash and fraction; no invisible marks."""

    def plain(char: str) -> str:
        if unicodedata.decomposition(char).startswith("<fraction>"):
            return " " + unicodedata.normalize("NFKC", char).translate(_LOOKALIKES)
        return "" if unicodedata.category(char) == "Cf" else str(unicodedata.decimal(char, char))

    return " ".join("".join(map(plain, text.translate(_LOOKALIKES))).split())


def _fraction(shape: re.Match[str], kind: NumberKind) -> Fraction:
    over, under = int(shape["over"]), int(shape["under"])
    # 11/2 is as likely to be 1½ as 5½.
    if kind is NumberKind.AMOUNT or over >= under:
        raise ParseError
    return int(shape["whole"] or 0) + Fraction(over, under)


def _around(before: str, after: str, kind: NumberKind) -> tuple[str, str]:
    """The minus sign and the unit, from what stands on either side of the digits."""
    rate_word = ""
    if kind is NumberKind.PERCENT and (words := _RATE_WORDS.match(after)):
        after, rate_word = after[words.end() :], (words["kind"] or "").lower()
        before = before if words[0] else before.replace("%", "", 1)
    (opening, units), (closing, more_units) = _affixes(before), _affixes(after)
    units += more_units
    if (opening, closing) not in _SIGNS or len(units) > (2 if kind is NumberKind.AMOUNT else 0):
        raise ParseError
    return _SIGNS[opening, closing], max(units, key=len, default=rate_word)


def _affixes(text: str) -> tuple[str, list[str]]:
    """The sign characters on one side of the digits, and the currency signs that stand with them."""
    signs, units = "", []
    for found in _AFFIX.finditer(text):
        token = found[0]
        if token in ("+", "-", "(", ")"):
            signs += token
        elif is_currency_word(token) or (
            unicodedata.category(token[-1]) == "Sc" and is_sign_prefix(token[:-1])
        ):
            units.append(token)
        else:
            raise ParseError
    return signs, units


def _last_mark_is_decimal(
    shape: re.Match[str], kind: NumberKind, context: ParseContext, *, has_unit: bool
) -> bool | None:
    """None where the number has two readings."""
    digits, has_comma = shape["digits"], context.has_decimal_comma
    mark = max(".,", key=digits.rfind)
    if shape["exponent"] or kind is NumberKind.PERCENT:
        return digits.count(mark) == 1
    if kind is NumberKind.AMOUNT and _SLIPS[has_comma].fullmatch(digits):
        return None
    if not _THOUSANDS.fullmatch(digits):
        return digits.count(mark) == 1
    if kind is NumberKind.COUNT:
        return mark == "." or has_comma
    if shape["no_cents"] or mark != ("," if has_comma else "."):
        return False
    # With a decimal comma the page writes three decimals only beside the currency's sign.
    is_settled = shape["scale"] or (context.places == 3 and (has_unit or not has_comma))
    return True if is_settled else None


def _with_point(digits: str, last_mark_is_decimal: bool) -> str:
    mark = max(".,", key=digits.rfind)
    whole, _, decimals = digits.rpartition(mark) if last_mark_is_decimal else (digits, "", "")
    if separators := set(whole) - set("0123456789"):
        separator = separators.pop()
        if separators or not _GROUPED.fullmatch(whole.replace(separator, "_")):
            raise ParseError
        whole = whole.replace(separator, "")
    if decimals and not decimals.isdigit():
        raise ParseError
    return f"{whole or 0}.{decimals}"


def format_percent(fraction: Decimal) -> str:
    return format_number(fraction.scaleb(2, _EXACT))


def format_number(value: Decimal, kind: NumberKind = NumberKind.COUNT) -> str:
    """The shortest plain text that reads back as the same number.

    >>> format_number(Decimal("1.50E+3")), format_number(Decimal("12.345"), NumberKind.AMOUNT)
    ('1500', '12.3450')
    """
    if (text := str(value)).isdigit():
        return text
    whole, _, decimals = f"{value:f}".partition(".")
    if not (decimals := decimals.rstrip("0")):
        return whole if value else "0"
    if len(decimals) > MAX_DECIMALS:
        return format_number(Decimal(f"{value:.{MAX_DECIMALS}f}"), kind)
    text = f"{whole}.{decimals}"
    return text + "0" if kind is NumberKind.AMOUNT and _THOUSANDS.fullmatch(text.lstrip("-")) else text


# Numbers in English words, which no habit of commas and dots can misread.


_SMALL = (
    *("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven"),
    *("twelve", "thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen"),
)
_TENS = ("", "", "twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety")
_LARGE = {10**9: "billion", 10**6: "million", 1000: "thousand", 100: "hundred"}


def number_in_words(value: Decimal) -> str:
    """
    >>> tuple(number_in_words(Decimal(text)) for text in ("10.000", "-1.25", "120045"))
    ('ten', 'minus one point two five', 'one hundred and twenty thousand and forty-five')
    """
    whole, _, decimals = f"{value.copy_abs():f}".partition(".")
    words = _whole(int(whole))
    if decimals := decimals.rstrip("0"):
        words += " point " + " ".join(_SMALL[int(digit)] for digit in decimals)
    return f"minus {words}" if value < 0 else words


def _whole(number: int) -> str:
    for size, name in _LARGE.items():
        if number >= size:
            count, rest = divmod(number, size)
            words = f"{_whole(count)} {name}"
            return f"{words}{' and' if rest < 100 else ''} {_whole(rest)}" if rest else words
    if number < 20:
        return _SMALL[number]
    return f"{_TENS[number // 10]}-{_SMALL[number % 10]}" if number % 10 else _TENS[number // 10]
