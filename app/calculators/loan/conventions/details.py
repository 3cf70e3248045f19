"""What the calendar could do to a loan that was given no dates."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import islice

from ....explain.subject import Detail, Near
from ....finance.arithmetic import ONE
from ....finance.dates import DAYS_IN_PERIOD
from ....finance.loan.plan import Loan
from ....inputs.quoted import Quoted
from ....report.wording import Wording
from .figures import INTEREST, PAYMENT, TOTAL
from .model import Lender, Setting
from .tables import DATES

_say = Wording("loan/conventions.txt")
_MOST_LOOKED_AT = 40
# From a first payment half a month after the start, to one two months after it.
_ODD_DAYS = range(-15, 31)
_ODD_DAYS_WEIGHT = 0.15
# Starting before a short month or before long ones is worth up to so many days of interest.
_DAYS_OF_LEEWAY = 3


def details_of(
    ours: Loan, nearby: list[Near[Lender]], quoted: Quoted
) -> Iterator[tuple[Near[Lender], Detail]]:
    for near in islice(nearby, _MOST_LOOKED_AT):
        if any(it.guesses for it in near.trial.conventions):
            # Rounding is lost in the leeway.
            if near.figure in (PAYMENT, INTEREST, TOTAL) and not any(
                it.is_rounding for it in near.trial.conventions
            ):
                yield near, Detail(near.size, 1.0, leeway=_leeway(ours, near))
        elif near.figure is PAYMENT and ours.is_level and not ours.first and ours.rate:
            yield from _odd_days(ours, near, abs(quoted.value))


def _leeway(ours: Loan, near: Near[Lender]) -> Decimal:
    share = ours.rate * _DAYS_OF_LEEWAY / 365
    if near.figure is PAYMENT:
        return near.size * share
    # A payment that takes no account of those days leaves them to compound.
    if near.trial.model.setting is Setting.ON_EQUAL_PERIODS:
        return ours.debt * share * (ONE + ours.rate) ** (ours.payments // ours.frequency)
    return near.trial.figures[TOTAL] * share


def _odd_days(ours: Loan, near: Near[Lender], size: Decimal) -> Iterator[tuple[Near[Lender], Detail]]:
    if ours.frequency in DAYS_IN_PERIOD or near.trial.conventions:
        return
    for daily in (ours.rate / 360, ours.rate / 365):
        days = round((size / near.size - ONE) / daily)
        if days and days in _ODD_DAYS:
            weight, payment = _ODD_DAYS_WEIGHT / len(_ODD_DAYS), near.size * (ONE + days * daily)
            yield near, Detail(payment, weight, _say.odd_days(days), is_rounding=False, guesses=DATES)
