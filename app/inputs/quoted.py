"""Another tool's figure, with the precision at which it is quoted."""

import re
from contextlib import suppress
from decimal import Decimal
from enum import Enum, auto
from typing import NamedTuple

from ..finance.arithmetic import ONE, as_decimal
from .lengths import read_length
from .numbers import Ambiguous, Context, Kind, Typed, Unreadable, read_typed

_ROUGHLY = re.compile(
    r"^(?:about|around|approx(?:imately|\.)?|roughly|nearly|circa|ca\.|~|≈)\s*", re.IGNORECASE
)


class Unit(Enum):
    MONEY = auto()
    PERCENT = auto()
    YEARS = auto()
    COUNT = auto()


class Quoted(NamedTuple):
    value: Decimal
    step: Decimal  # what its last digit is worth
    unit: Unit | None = None  # if the text says
    is_rough: bool = False


def read_quoted(text: str, context: Context, *, may_be_small: bool) -> Quoted:
    """`may_be_small` says that a rate or a time is expected, so that 7.177 is not seven thousand.

    >>> [str(read_quoted(text, Context(), may_be_small=False).step) for text in ("1,199.10", "301k")]
    ['0.01', '1E+3']
    """
    text, is_rough = _ROUGHLY.subn("", text)
    try:
        typed = read_typed(text, Kind.AMOUNT, context)
        return _quoted(typed, Unit.MONEY if typed.unit else None, bool(is_rough))
    except Ambiguous:
        if not may_be_small:
            raise
        return _quoted(read_typed(text, Kind.PERCENT, context), None, bool(is_rough))
    except Unreadable:
        with suppress(Unreadable):
            return _quoted(read_typed(text, Kind.PERCENT, context), Unit.PERCENT, bool(is_rough))
    years = as_decimal(read_length(text, context))
    count, last_unit = re.findall(r"([\d.,]*)\s*([ymd])[a-z]*", text.lower())[-1]
    decimals = len(re.sub(r"^\d*[.,]?", "", count))
    return Quoted(
        years, ONE.scaleb(-decimals) / {"y": 1, "m": 12, "d": 365}[last_unit], Unit.YEARS, bool(is_rough)
    )


def _quoted(typed: Typed, unit: Unit | None, is_rough: bool) -> Quoted:
    exponent = max(int(typed.value.as_tuple().exponent), -12)
    return Quoted(typed.value, ONE.scaleb(min(exponent, max(typed.value.adjusted(), 0))), unit, is_rough)
