"""How a plan ended. An engine decides it once, and everything that is shown reads it."""

from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple


class EndingKind(StrEnum):
    TERM = "term"
    TARGET = "target"
    RAN_OUT = "ran_out"
    PAID_OFF = "paid_off"


class LastAmount(NamedTuple):
    """What moves at the last moment at which money does: rounded, and negative if it is taken out."""

    time: Fraction
    made: Decimal
    due: Decimal  # before it was cut, or raised, to leave exactly zero


class Ending(NamedTuple):
    kind: EndingKind
    time: Fraction  # from the start
    last: LastAmount | None

    @property
    def is_at_zero(self) -> bool:
        """Whether it was the balance reaching zero that ended the plan."""
        return self.kind in (EndingKind.RAN_OUT, EndingKind.PAID_OFF)
