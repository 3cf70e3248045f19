"""How a plan ended. Its engine decides this once, and everything that is shown reads it from there."""

from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple


class EndingKind(StrEnum):
    """Why a plan ended."""

    TERM = "term"  # it ran for its whole term
    TARGET = "target"  # it ran for its whole term, having been solved to meet a target
    RAN_OUT = "ran_out"  # a withdrawal used up the savings
    PAID_OFF = "paid_off"  # a payment cleared the debt


class LastAmount(NamedTuple):
    """The last money that a plan pays in or takes out. It is rounded, and negative if taken out."""

    time: Fraction  # in years from the start
    paid: Decimal  # what was actually paid
    due: Decimal  # what was scheduled, before it was cut or raised to leave exactly zero


class Ending(NamedTuple):
    """Why and when a plan ended, and with what last amount."""

    kind: EndingKind
    time: Fraction  # in years from the start
    last: LastAmount | None  # None if there is no last amount to report

    @property
    def is_at_zero(self) -> bool:
        """Whether the plan ended because its balance reached zero."""
        return self.kind in (EndingKind.RAN_OUT, EndingKind.PAID_OFF)
