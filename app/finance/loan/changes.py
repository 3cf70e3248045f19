"""A loan's changes, placed on its payments."""

from collections import defaultdict
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from ..dates import steps_back
from .periods import Periods
from .terms import Change, Kind, Loan


class Placed(NamedTuple):
    # For each change, the payments that it goes with; for a rate, the periods in which it holds.
    spans: list[range]
    overpayments: dict[int, Decimal]  # by payment, where 0 is the start
    rates: dict[int, Decimal]  # by the payment after which each holds


def in_order(changes: list[Change], start: date | None) -> tuple[Change, ...]:
    """By time. Those at one moment keep their order."""

    def time(change: Change) -> Fraction:
        if isinstance(change.after, Fraction):
            return change.after
        assert start
        months, days = steps_back(start, change.after)
        return Fraction(months, 12) + Fraction(days, 365)

    return tuple(sorted(changes, key=time))


def placed(loan: Loan, periods: Periods) -> Placed:
    end, firsts = periods.count + 1, [_first_payment(change, periods) for change in loan.changes]
    spans = [range(first, first + 1) for first in firsts]
    for kind, step in ((Kind.EXTRA, 1), (Kind.YEARLY, loan.frequency), (Kind.RATE, 1)):
        # Each holds until the next of its kind.
        places = sorted((n for n, it in enumerate(loan.changes) if it.kind is kind), key=firsts.__getitem__)
        for place, (first, until) in zip(places, pairwise([*(firsts[n] for n in places), end]), strict=True):
            spans[place] = range(first, min(until, end), step)
    overpayments: dict[int, Decimal] = defaultdict(Decimal)
    rates: dict[int, Decimal] = {}
    for change, span in zip(loan.changes, spans, strict=True):
        if change.kind is Kind.RATE:
            rates |= {span.start - 1: change.amount} if span else {}
        elif change.amount:
            for number in span:
                overpayments[number] += change.amount
    return Placed(spans, dict(overpayments), rates)


def _first_payment(change: Change, periods: Periods) -> int:
    due = periods.first_due_from(change.after)
    if change.kind is Kind.EXTRA and isinstance(change.after, date):
        return max(due, 1)
    return due + (change.kind in (Kind.EXTRA, Kind.RATE))
