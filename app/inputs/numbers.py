"""Parsing numbers as people type them, and writing them as plain digits or in words.

A “mark” is a comma or a dot, either of which may group digits or start the decimals. How a number is read
depends on its text and on the plan's locale and currency, never on the browser's language, so that a link
means the same everywhere.
"""

import decimal
import re
import unicodedata
from contextlib import suppress
from decimal import Decimal
from enum import Enum, auto
from fractions import Fraction
from typing import NamedTuple

from ..finance.arithmetic import as_decimal, decimal_context
from .currencies import is_currency_name, is_currency_word, is_sign_prefix

# With a sign and 16 whole digits, this many decimals still fit in a field when a link writes the number out.
MAX_DECIMALS = 45

_MAX_EXPONENT = 999  # past every limit already, and a much larger exponent would overflow
_FRACTION_DECIMALS = 30  # kept when a typed fraction such as 5⅓ becomes a Decimal
_MAX_CURRENCY_SIGNS = 2  # around one amount, as in “$100 USD”
_NO_ROUNDING = decimal.Context(prec=decimal.MAX_PREC)

# The power of ten for each word that may follow a number.
_SCALE_WORDS = {
    **dict.fromkeys(("k", "thousand"), 3),
    **dict.fromkeys(("万", "萬", "만"), 4),
    **dict.fromkeys(("l", "lakh", "lakhs", "lac", "lacs"), 5),
    **dict.fromkeys(("m", "mn", "mio", "million", "millions"), 6),
    **dict.fromkeys(("cr", "crore", "crores"), 7),
    **dict.fromkeys(("億", "亿", "억"), 8),
    **dict.fromkeys(("b", "bn", "billion", "billions"), 9),
}
_LATIN_SCALES = "|".join(word for word in _SCALE_WORDS if word.isascii())
_EAST_ASIAN_SCALES = "".join(word for word in _SCALE_WORDS if not word.isascii())

# Tables for `str.translate`. Unicode keeps a full-width copy of ASCII at a fixed distance from it.
_FULL_WIDTH = {code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}
_LOOKALIKES = _FULL_WIDTH | str.maketrans("−–‐‑‒—’‘ʼ´٬٫،⹁٪⁄￥￡￦", "------'''''.,,%/¥£₩")

# In these patterns, [^\W\d] stands for a letter of any script.
_INTEGER = re.compile(r"-?[0-9]+")
_NUMBER = re.compile(
    rf"""
    (?P<before>[^0-9]*?)
    (?:
        (?:(?P<whole>[0-9]+)[ -])? (?P<numerator>[0-9]+) / (?P<denominator>[0-9]+)  # 5 1/2
    |
        (?P<digits>
            (?:(?<![^\W\d])[.,])?  # a leading mark, but the dot of “Rs.500” belongs to the word
            [0-9] (?:[0-9.,' ]*[0-9])?
        )
        (?: (?P<no_cents>[.,/][ ]?-{{1,2}}) | [.,] )?  # 1.000,- or 5000/-
        (?:
            e(?P<exponent>[+-]?[0-9]+)
        |
            [ ]? (?P<scale> (?:{_LATIN_SCALES})(?![^\W\d])\.? | [{_EAST_ASIAN_SCALES}] )
        )?
    )
    (?P<after>[^0-9]*)
    """,
    re.IGNORECASE | re.VERBOSE,
)
_PERCENT = re.compile("%|per ?cent|pct", re.IGNORECASE)
# What may follow a percentage. Both parts are optional.
_RATE_SUFFIX = re.compile(rf"(?: ?(?:{_PERCENT.pattern}))?(?: ?(?P<rate_kind>apy|aer|apr))?", re.IGNORECASE)
# Months and dates that would otherwise pass for fractions or decimals. A leading zero makes a date.
YEAR_PATTERN = r"(?:(?:19|20|21)[0-9]{2}|2200)"
_DATE_AS_FRACTION = re.compile(
    rf"(?:0?[1-9]|1[0-2])/{YEAR_PATTERN}|0[1-9]/(?:[0-9]{{2}}){{1,2}}|[0-9]{{1,2}}/0[0-9]"
)
_MONTH_AS_DECIMAL = re.compile(rf"0[1-9][.,]{YEAR_PATTERN}")
_SHORT_MONTH_AS_DECIMAL = re.compile(r"0[1-9]\.[0-9]{2}")  # only in a count: a rate may be padded, as 06.25
_WORDS = re.compile(r"[^\W\d_]+(?:[ .]+[^\W\d_]+)*")
# One token beside the digits: a symbol with up to three letters before it (US$), a word, or any character.
_AFFIX_TOKEN = re.compile(r"[a-z]{0,3}[^\w\s.,'()+/-]|[^\W\d_]+\.?|\S", re.IGNORECASE)
# Digits grouped in threes or in the Indian way, once each separator has been replaced by an underscore.
_VALID_GROUPING = re.compile(r"[1-9][0-9]{0,2}(_[0-9]{3})+|[1-9][0-9]?(_[0-9]{2})+_[0-9]{3}")
# 10,000 or 10.000, where the mark could be read either way.
_MAYBE_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
# 10,0000 may be a digit too many after 10,000, or Chinese grouping.
_MISGROUPED_BY_COMMA = re.compile(r"[1-9][0-9]{0,3},[0-9]{4,6}")
# The same slip where dots group. It must end in 00, because links write 12.3450 but never 12.3400.
_MISGROUPED_BY_DOT = re.compile(r"[1-9][0-9]{0,2}\.[0-9]{2,4}00")

# The pairs of signs that may stand before and after the digits.
_POSITIVE_SIGNS = {("", ""), ("+", "")}
_NEGATIVE_SIGNS = {("-", ""), ("", "-"), ("(", ")")}

_WORDS_BELOW_TWENTY = (
    *("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven"),
    *("twelve", "thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen"),
)
_WORDS_FOR_TENS = ("", "", "twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety")
_WORDS_FOR_POWERS = {10**9: "billion", 10**6: "million", 1000: "thousand", 100: "hundred"}


class NumberKind(Enum):
    """What a number measures, which decides what may stand around it and how a lone mark is read."""

    AMOUNT = auto()  # money
    PERCENT = auto()
    COUNT = auto()  # years, periods or pages


class ParseContext(NamedTuple):
    """What the plan's locale and currency say about how to read a mark or a currency sign."""

    has_decimal_comma: bool = False
    places: int = 2  # the currency's decimals
    currency: str = ""  # its code
    symbols: tuple[str, ...] = ()  # the ways in which it is written, the longest first
    money_decimal: str = "."  # the decimal mark that pages write in an amount


NO_CONTEXT = ParseContext()


class ParsedNumber(NamedTuple):
    """A typed number's value, and what else its text said."""

    value: Decimal  # with the decimals as typed
    unit: str = ""  # a currency sign, or a kind of rate such as “apy”
    lone_mark: str = ""  # the decimal mark, if no other separator was there to confirm it as one
    fraction: Fraction | None = None  # the exact value, if it was typed as a fraction such as 5⅓


class ParseError(ValueError):
    """The text is not a number, length or date of the kind that was expected."""


class TooPrecise(ValueError):
    """The number has more than MAX_DECIMALS decimal places."""


class AmbiguousNumber(ValueError):
    """The number's mark could group the digits or start the decimals, as in 10.000."""

    def __init__(self, if_grouping: Decimal, if_decimal: Decimal) -> None:
        super().__init__(if_grouping, if_decimal)
        self.readings = (if_grouping, if_decimal)


class _MarkRole(Enum):
    """What the last mark in a number does."""

    DECIMAL = auto()
    GROUPING = auto()  # also for a number with no mark
    AMBIGUOUS = auto()


def parse_number(text: str, kind: NumberKind, context: ParseContext = NO_CONTEXT) -> ParsedNumber:
    """Return the exact value of a typed number, or raise ParseError, TooPrecise or AmbiguousNumber.

    >>> [parse_number(text, NumberKind.AMOUNT).value for text in ("1.234,56 €", "($500)", "35 lakh")]
    [Decimal('1234.56'), Decimal('-500'), Decimal('3.5E+6')]
    """
    if _INTEGER.fullmatch(text):
        return ParsedNumber(Decimal(text))
    try:
        return _parse(text, kind, context)
    except ParseError:
        # The currency's own symbols are a last resort, since 5L is five lakh even where L is the symbol.
        for symbol in context.symbols:
            with suppress(ParseError):
                return _parse(_replace_symbol(text, symbol, context.currency), kind, context)
        raise


def format_number(value: Decimal, kind: NumberKind = NumberKind.COUNT) -> str:
    """Return the shortest plain text that parses back to the same number, as links write it.

    >>> format_number(Decimal("1.50E+3")), format_number(Decimal("12.345"), NumberKind.AMOUNT)
    ('1500', '12.3450')
    """
    text = str(value)
    if text.isdigit():
        return text
    whole, decimals = _split_at_point(value)
    if not decimals:
        return whole if value else "0"
    if len(decimals) > MAX_DECIMALS:
        return format_number(Decimal(f"{value:.{MAX_DECIMALS}f}"), kind)
    text = f"{whole}.{decimals}"
    if kind is NumberKind.AMOUNT and _MAYBE_THOUSANDS.fullmatch(text.lstrip("-")):
        # A fourth decimal stops the dot from being read as grouping.
        return text + "0"
    return text


def format_amount(amount: Decimal) -> str:
    """Return an amount of money as links write it, in a form that has only one reading."""
    return format_number(amount, NumberKind.AMOUNT)


def format_percent(fraction: Decimal) -> str:
    """Return a rate as a plain number of percent, as links write it: 0.075 gives `7.5`."""
    return format_number(fraction.scaleb(2, _NO_ROUNDING))


def number_in_words(value: Decimal) -> str:
    """Return a number in English words, which read the same whatever marks the reader is used to.

    >>> tuple(number_in_words(Decimal(text)) for text in ("10.000", "-1.25", "120045"))
    ('ten', 'minus one point two five', 'one hundred and twenty thousand and forty-five')
    """
    whole, decimals = _split_at_point(value.copy_abs())
    words = _integer_in_words(int(whole))
    if decimals:
        words += " point " + " ".join(_WORDS_BELOW_TWENTY[int(digit)] for digit in decimals)
    return f"minus {words}" if value < 0 else words


def names_percent(text: str) -> bool:
    """Return whether text has a percent sign in it, or a word for one."""
    return bool(_PERCENT.search(normalize_text(text)))


def is_scale_word(word: str) -> bool:
    """Return whether a word multiplies the number before it, as `k` and `million` do."""
    return word.lower() in _SCALE_WORDS


def has_currency_symbol(text: str) -> bool:
    """Return whether text has one of Unicode's currency symbols in it."""
    return any(unicodedata.category(char) == "Sc" for char in text)


def _parse(text: str, kind: NumberKind, context: ParseContext) -> ParsedNumber:
    """Parse a fraction or a run of digits, with whatever signs and units stand around it."""
    match = _NUMBER.fullmatch(normalize_text(text))
    if not match:
        raise ParseError
    is_negative, unit = _parse_sign_and_unit(match["before"], match["after"], kind)
    if not match["numerator"]:
        return _parse_digits(match, kind, context, is_negative=is_negative, unit=unit)

    fraction = _parse_fraction(match, kind)
    if is_negative:
        fraction = -fraction
    with decimal_context():
        value = round(as_decimal(fraction), _FRACTION_DECIMALS).normalize()
    return ParsedNumber(value, unit, fraction=fraction)


def _parse_fraction(match: re.Match[str], kind: NumberKind) -> Fraction:
    """Return the unsigned value of a fraction such as `5 1/2`. An amount of money cannot be one."""
    numerator = int(match["numerator"])
    denominator = int(match["denominator"])
    # An improper fraction is refused, because 11/2 is as likely to mean 1½ as 5½.
    if kind is NumberKind.AMOUNT or numerator >= denominator:
        raise ParseError
    if _DATE_AS_FRACTION.fullmatch(f"{match['numerator']}/{match['denominator']}"):
        raise ParseError
    return int(match["whole"] or 0) + Fraction(numerator, denominator)


def _parse_digits(
    match: re.Match[str], kind: NumberKind, context: ParseContext, *, is_negative: bool, unit: str
) -> ParsedNumber:
    """Return the value of a run of digits and marks, times its exponent or scale word."""
    if match["no_cents"] and kind is not NumberKind.AMOUNT:
        raise ParseError
    digits = match["digits"]
    if _MONTH_AS_DECIMAL.fullmatch(digits):
        raise ParseError
    if kind is NumberKind.COUNT and _SHORT_MONTH_AS_DECIMAL.fullmatch(digits):
        raise ParseError
    sign = "-" if is_negative else ""
    exponent = _parse_exponent(match)
    role = _last_mark_role(match, kind, context, has_unit=bool(unit))
    plain_digits = _to_plain_digits(digits, has_decimals=role is not _MarkRole.GROUPING)
    value = Decimal(f"{sign}{plain_digits}e{exponent}")

    separators = re.sub("[0-9]", "", digits)
    if role is _MarkRole.AMBIGUOUS:
        # An ambiguous number has exactly one separator.
        if_grouping = Decimal(f"{sign}{digits.replace(separators, '')}e{exponent}")
        raise AmbiguousNumber(if_grouping, value)
    _, decimals = _split_at_point(value)
    if len(decimals) > MAX_DECIMALS:
        raise TooPrecise
    has_lone_mark = role is _MarkRole.DECIMAL and len(separators) == 1
    return ParsedNumber(value, unit, lone_mark=separators if has_lone_mark else "")


def _parse_exponent(match: re.Match[str]) -> int:
    """Return the power of ten that `e6` or a word such as `million` gives, or 0 if there is neither."""
    if match["exponent"]:
        return max(-_MAX_EXPONENT, min(_MAX_EXPONENT, int(match["exponent"])))
    if match["scale"]:
        return _SCALE_WORDS.get(match["scale"].lower().rstrip("."), 0)
    return 0


def _last_mark_role(
    match: re.Match[str], kind: NumberKind, context: ParseContext, *, has_unit: bool
) -> _MarkRole:
    """Decide whether the last mark in a number starts its decimals, groups its digits, or could do either."""
    digits = match["digits"]
    mark = _last_mark(digits)
    # A mark that is repeated can only be grouping.
    usual_role = _MarkRole.DECIMAL if digits.count(mark) == 1 else _MarkRole.GROUPING
    if match["exponent"] or kind is NumberKind.PERCENT:
        return usual_role
    misgrouped = _MISGROUPED_BY_DOT if context.has_decimal_comma else _MISGROUPED_BY_COMMA
    if kind is NumberKind.AMOUNT and misgrouped.fullmatch(digits):
        return _MarkRole.AMBIGUOUS
    if not _MAYBE_THOUSANDS.fullmatch(digits):
        return usual_role

    # What remains is a number like 10,000 or 10.000.
    locale_decimal = "," if context.has_decimal_comma else "."
    if kind is NumberKind.COUNT:
        return _MarkRole.DECIMAL if mark in (".", locale_decimal) else _MarkRole.GROUPING
    if match["no_cents"] or mark != locale_decimal:
        return _MarkRole.GROUPING
    if match["scale"]:
        return _MarkRole.DECIMAL
    # Some currencies have three decimals. With a decimal comma, pages write those only beside the sign.
    if context.places == 3 and (has_unit or not context.has_decimal_comma):
        return _MarkRole.DECIMAL
    return _MarkRole.AMBIGUOUS


def _last_mark(digits: str) -> str:
    """Return whichever of a dot and a comma comes last, or a dot if there is neither."""
    return "," if digits.rfind(",") > digits.rfind(".") else "."


def _to_plain_digits(digits: str, *, has_decimals: bool) -> str:
    """Return the digits with no grouping and with a decimal point. Irregular grouping is a ParseError."""
    whole = digits
    decimals = ""
    if has_decimals:
        whole, _, decimals = digits.rpartition(_last_mark(digits))
    if decimals and not decimals.isdigit():
        raise ParseError

    separators = set(whole) - set("0123456789")
    if len(separators) > 1:
        raise ParseError
    if separators:
        separator = separators.pop()
        if not _VALID_GROUPING.fullmatch(whole.replace(separator, "_")):
            raise ParseError
        whole = whole.replace(separator, "")
    return f"{whole or 0}.{decimals}"


def _parse_sign_and_unit(before: str, after: str, kind: NumberKind) -> tuple[bool, str]:
    """Return whether a number is negative, and its unit, from the text on either side of its digits."""
    rate_kind = ""
    if kind is NumberKind.PERCENT and (suffix := _RATE_SUFFIX.match(after)):
        after = after[suffix.end() :]
        rate_kind = (suffix["rate_kind"] or "").lower()
        if not suffix[0]:
            # Some languages put the sign first: Turkish writes %7.
            before = before.replace("%", "", 1)

    signs_before, currency_before = _parse_affix(before)
    signs_after, currency_after = _parse_affix(after)
    signs = (signs_before, signs_after)
    if signs not in _POSITIVE_SIGNS and signs not in _NEGATIVE_SIGNS:
        raise ParseError
    currency_signs = currency_before + currency_after
    allowed = _MAX_CURRENCY_SIGNS if kind is NumberKind.AMOUNT else 0
    if len(currency_signs) > allowed:
        raise ParseError
    # Of two currency signs the longer says more, as in “$100 CAD”.
    unit = max(currency_signs, key=len, default=rate_kind)
    return signs in _NEGATIVE_SIGNS, unit


def _parse_affix(text: str) -> tuple[str, list[str]]:
    """Return the plus, minus and bracket characters on one side of the digits, and the currency signs."""
    signs = ""
    currency_signs = []
    # A currency's name may have several words. A code or a sign is tried first, since that is quicker.
    words = _WORDS.search(text)
    if words and not is_currency_word(words[0]) and is_currency_name(words[0]):
        currency_signs.append(words[0])
        text = text.replace(words[0], " ", 1)
    for token in _AFFIX_TOKEN.findall(text):
        if token in ("+", "-", "(", ")"):
            signs += token
        elif is_currency_word(token) or _is_currency_symbol(token):
            currency_signs.append(token)
        else:
            raise ParseError
    return signs, currency_signs


def _is_currency_symbol(token: str) -> bool:
    """Return whether a token is one of Unicode's currency symbols, alone (€) or with a prefix (US$)."""
    return has_currency_symbol(token[-1]) and is_sign_prefix(token[:-1])


def _replace_symbol(text: str, symbol: str, code: str) -> str:
    """Return `text` with the first use of a currency's symbol replaced by its code."""
    pattern = re.escape(normalize_text(symbol))
    if symbol.endswith("."):
        pattern += "?"  # the symbol's final dot may be left off
    return re.sub(pattern, f" {code} ", normalize_text(text), count=1, flags=re.IGNORECASE)


def normalize_text(text: str) -> str:
    """Return text with ASCII digits, marks and dashes, single spaces, and no invisible characters."""
    plain = "".join(map(_normalize_character, text.translate(_LOOKALIKES)))
    return " ".join(plain.split())


def _normalize_character(char: str) -> str:
    if unicodedata.decomposition(char).startswith("<fraction>"):
        # The space keeps 5½ from becoming 51/2.
        return " " + unicodedata.normalize("NFKC", char).translate(_LOOKALIKES)
    if unicodedata.category(char) == "Cf":  # invisible, such as a right-to-left mark
        return ""
    return str(unicodedata.decimal(char, char))


def _split_at_point(value: Decimal) -> tuple[str, str]:
    """Return the text before a number's decimal point, and the digits after it without trailing zeros."""
    whole, _, decimals = f"{value:f}".partition(".")
    return whole, decimals.rstrip("0")


def _integer_in_words(number: int) -> str:
    for power, name in _WORDS_FOR_POWERS.items():
        if number >= power:
            count, remainder = divmod(number, power)
            words = f"{_integer_in_words(count)} {name}"
            if remainder == 0:
                return words
            joiner = " and " if remainder < 100 else " "
            return words + joiner + _integer_in_words(remainder)
    if number < 20:
        return _WORDS_BELOW_TWENTY[number]
    tens, units = divmod(number, 10)
    if units == 0:
        return _WORDS_FOR_TENS[tens]
    return f"{_WORDS_FOR_TENS[tens]}-{_WORDS_BELOW_TWENTY[units]}"
