"""Numbers as people type them. The reading never depends on the browser's language."""

import re
import unicodedata
from decimal import Decimal
from enum import Enum, auto

from .currencies import CODES

# With a sign and 16 whole digits, this many still fit in a field when a link writes the number out.
MAX_DECIMALS = 45


class Kind(Enum):
    AMOUNT = auto()
    PERCENT = auto()
    COUNT = auto()


class Unreadable(ValueError):
    pass


class TooPrecise(ValueError):
    pass


class Ambiguous(ValueError):
    """A dot that could group thousands or start the decimals, as in 10.000."""

    def __init__(self, whole: str, rest: str) -> None:
        super().__init__(f"{whole}.{rest}")
        self.whole, self.rest = whole, rest


_FULL_WIDTH = {code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}
_LOOKALIKES = _FULL_WIDTH | str.maketrans("−–‐‑‒—’‘ʼ´", "------''''")
_PLAIN = re.compile(r"-?[0-9]+(\.[0-9]{1,2})?")
_SHAPE = re.compile(
    r"(?P<before>[^0-9]*?)(?P<digits>[.,]?[0-9](?:[0-9.,' ]*[0-9])?[.,]?)"
    r"(?:e(?P<exponent>[+-]?[0-9]+)| ?(?P<scale>[km])(?![^\W\d]))?(?P<after>[^0-9]*)",
    re.IGNORECASE,
)
_AFFIX = re.compile(r"[a-z]{0,3}¤|[^\W\d_]+\.?|\S", re.IGNORECASE)
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(_[0-9]{3})+|[1-9][0-9]?(_[0-9]{2})+_[0-9]{3}")
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_SIGNS = {("", ""): "", ("+", ""): "", ("-", ""): "-", ("", "-"): "-", ("(", ")"): "-"}
_SCALES = {"": 0, "k": 3, "m": 6}
_LETTER_SYMBOLS = {"kr", "zł", "kč", "ft", "fr", "rs", "rp", "rm", "r", "lei", "円", "元", "원"}


def read_number(text: str, kind: Kind) -> Decimal:
    """The exact value, keeping the decimals as typed.

    >>> [read_number(text, Kind.AMOUNT) for text in ("1.234,56 €", "($500)", "1.5m")]
    [Decimal('1234.56'), Decimal('-500'), Decimal('1.5E+6')]
    """
    if _PLAIN.fullmatch(text):
        return Decimal(text)
    shape = _SHAPE.fullmatch(_normalised(text))
    if not shape:
        raise Unreadable
    (opening, units), (closing, more_units) = _affixes(shape["before"], kind), _affixes(shape["after"], kind)
    if (opening, closing) not in _SIGNS or units + more_units > (2 if kind is Kind.AMOUNT else 1):
        raise Unreadable
    digits = _with_decimal_point(shape["digits"], kind, bool(shape["exponent"]), bool(shape["scale"]))
    # An exponent this large is past every limit anyway, and a larger one would overflow.
    exponent = max(-999, min(999, int(shape["exponent"] or _SCALES[(shape["scale"] or "").lower()])))
    value = Decimal(f"{_SIGNS[opening, closing]}{digits}e{exponent}")
    if len(f"{value:f}".partition(".")[2].rstrip("0")) > MAX_DECIMALS:
        raise TooPrecise
    return value


def _normalised(text: str) -> str:
    """One kind of space, digit, dash and currency sign; no invisible marks."""
    if "¤" in text:
        raise Unreadable
    replacements = {"Cf": "", "Sc": "¤"}
    characters = (replacements.get(unicodedata.category(char), char) for char in text.translate(_LOOKALIKES))
    return " ".join("".join(characters).split())


def _affixes(text: str, kind: Kind) -> tuple[str, int]:
    """The sign characters on one side of the digits, and how many units stand with them."""
    signs, units = "", 0
    for token in _AFFIX.findall(text):
        if token in ("+", "-", "(", ")"):
            signs += token
        elif (kind is Kind.PERCENT and token == "%") or (kind is Kind.AMOUNT and _is_currency(token)):
            units += 1
        else:
            raise Unreadable
    return signs, units


def _is_currency(token: str) -> bool:
    if token.endswith("¤"):
        # US$ or R$, but not a stray word.
        prefix = token[:-1].upper()
        return any(code.startswith(prefix) for code in CODES) or prefix == "NT"
    return token.upper() in CODES or token.lower().rstrip(".") in _LETTER_SYMBOLS


def _with_decimal_point(digits: str, kind: Kind, has_exponent: bool, has_scale: bool) -> str:
    mark = max(".,", key=digits.rfind)
    is_decimal = digits.count(mark) == 1
    if _THOUSANDS.fullmatch(digits) and not has_exponent:
        if mark == ",":
            is_decimal = kind is Kind.PERCENT
        elif kind is Kind.AMOUNT and not has_scale:
            raise Ambiguous(*digits.split("."))
    whole, _, decimals = digits.rpartition(mark) if is_decimal else (digits, "", "")
    if separators := set(whole) - set("0123456789"):
        separator = separators.pop()
        if separators or not _GROUPED.fullmatch(whole.replace(separator, "_")):
            raise Unreadable
        whole = whole.replace(separator, "")
    if decimals and not decimals.isdigit():
        raise Unreadable
    return f"{whole or 0}.{decimals}"


def write_number(value: Decimal, kind: Kind = Kind.COUNT) -> str:
    """The shortest plain text that reads back as the same number.

    >>> write_number(Decimal("1.50E+3")), write_number(Decimal("12.345"), Kind.AMOUNT)
    ('1500', '12.3450')
    """
    if (text := str(value)).isdigit():
        return text
    whole, _, decimals = f"{value:f}".partition(".")
    if not (decimals := decimals.rstrip("0")):
        return whole if value else "0"
    if len(decimals) > MAX_DECIMALS:
        return write_number(Decimal(f"{value:.{MAX_DECIMALS}f}"), kind)
    text = f"{whole}.{decimals}"
    return text + "0" if kind is Kind.AMOUNT and _THOUSANDS.fullmatch(text.lstrip("-")) else text
