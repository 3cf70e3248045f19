"""The conventions that lenders and other tools follow. To add one, add an entry to its topic's table."""

from collections.abc import Callable, Iterator
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import partial
from math import ceil, floor
from typing import Any

from ...finance.arithmetic import rounded
from ...finance.dates import DAYS_IN_PERIOD, DayCount, periods_later
from ...finance.loan.amortization import sort_changes
from ...finance.loan.plan import Change, ChangeKind, Loan, RateType, Rounding, Unknown
from ...finance.rates import compounded
from ...inputs.form import PERIODS
from ...report.sentences import Sentences
from ..problem import Convention, assume, by_topic
from .model import INTEREST, Cents, Last, Lender, Setting, has_level_payment, regrouped

_sentences = Sentences("loan/conventions.txt")
DATES = ("start", "first")
# Its months fall about midway between the most interest and the least.
_GUESSED_START = date(2026, 1, 15)
_RATE_DECIMALS = 14
_TOTALS = frozenset({"Totals"})

Table = Iterator[Convention[Lender]]
Lend = Callable[[Lender], Lender]


def conventions_for(loan: Loan) -> list[Convention[Lender]]:
    """Those that show the interest leave the payment alone."""
    tables = {
        "The rate": _rate,
        "Days": _days,
        "The first period": _first_period,
        "Setting the payment": _setting,
        "Rounding": _rounding,
        "Fees": _fees,
        "When overpayments fall": _overpaying,
        "What overpaying does": _overpaid,
        "Totals": _totals,
    }
    words = {"rate": loan.rate_type, "days": loan.day_count, "period": PERIODS[loan.frequency]}
    found = {topic: table(loan) for topic, table in tables.items()}
    return by_topic(found, lambda name: _sentences.reason(name, per_year=loan.frequency, **words))


def _edits(edit: Callable[[Loan], Loan]) -> Lend:
    return lambda lender: lender._replace(loan=edit(lender.loan))


def _with_terms(
    ours: Loan, name: str, weight: float, applies: object = True, **terms: Any
) -> Convention[Lender]:
    """One that is only another loan of ours."""
    return Convention(name, weight, _edits(assume(**terms)), applies and ours._replace(**terms) != ours)


def _converts(convert: Callable[[Decimal], Decimal]) -> Lend:
    """Returns the change that makes every rate the nominal one that `convert` gives."""

    def nominal(rate: Decimal) -> Decimal:
        return rounded(convert(rate), _RATE_DECIMALS)

    def edit(loan: Loan) -> Loan:
        changes = (
            it._replace(amount=nominal(it.amount)) if it.kind is ChangeKind.RATE else it
            for it in loan.changes
        )
        return loan._replace(rate=nominal(loan.rate), changes=tuple(changes), rate_type=RateType.NOMINAL)

    return _edits(edit)


def _compounded(times: int, per_year: int, rate: Decimal) -> Decimal:
    return compounded(rate, times).every(per_year).rate * per_year


def _rounded_by_period(places_of_percent: int, per_year: int, rate: Decimal) -> Decimal:
    return rounded(rate / per_year, places_of_percent + 2) * per_year


def _rate(loan: Loan) -> Table:
    per_year, is_given = loan.frequency, loan.solve is not Unknown.RATE
    yield _with_terms(loan, "The rate divided evenly", 0.8, rate_type=RateType.NOMINAL)
    yield _with_terms(loan, "An effective rate", 0.15, rate_type=RateType.EFFECTIVE)
    half_yearly = 0.8 if loan.currency == "CAD" else 0.12
    yield _with_terms(loan, "Compounded twice a year", half_yearly, rate_type=RateType.HALF_YEARLY)
    yield Convention(
        "A monthly rate", 0.1, _converts(lambda it: 12 * it), is_given and loan.rate < Decimal("0.1")
    )
    yield Convention("The rate × 365 ÷ 360", 0.03, _converts(lambda it: it * 365 / 360), is_given)
    for name, times, weight in (("Compounded daily", 365, 0.02), ("Compounded monthly", 12, 0.05)):
        convert = _converts(partial(_compounded, times, per_year))
        yield Convention(name, weight, convert, is_given and per_year != times)
    for places in (2, 3, 4):
        convert = _converts(partial(_rounded_by_period, places, per_year))
        reason = _sentences.rounded_rate(PERIODS[per_year], places)
        yield Convention(f"The rate to {places} decimals", 0.008, convert, is_given, reason)


def _days(loan: Loan) -> Table:
    counts = {
        "Days over 365": (DayCount.ACTUAL_365, 0.2),
        "Days over 360": (DayCount.ACTUAL_360, 0.08),
        "Days over 365 or 366": (DayCount.ACTUAL_ACTUAL, 0.08),
    }
    yield _with_terms(loan, "Equal periods", 0.8, day_count=DayCount.EQUAL)
    for name, (count, weight) in counts.items():
        # A week is seven days whatever its date, but for leap years.
        needs_dates = loan.frequency not in DAYS_IN_PERIOD or count is DayCount.ACTUAL_ACTUAL
        start, weight = loan.start or _GUESSED_START, weight if loan.start else weight / 3
        days = _with_terms(loan, name, weight, day_count=count, start=start)
        yield days._replace(guessed_fields=DATES if needs_dates and not loan.start else ())


def _first_period(loan: Loan) -> Table:
    yield _with_terms(loan, "No odd days", 0.6, first=None)


def _on_equal_periods(lender: Lender) -> Lender:
    has_days = lender.loan.first or lender.loan.day_count is not DayCount.EQUAL
    return lender._replace(setting=Setting.ON_EQUAL_PERIODS) if has_days else lender


def _setting(loan: Loan) -> Table:
    def part_of(per_year: int, parts: Decimal | int, last: Last = Last.AS_OWED) -> Lend:
        return assume(part_of=(per_year, Decimal(parts)), last=last)

    def by_formula(name: str, weight: float, change: Lend, applies: object) -> Convention[Lender]:
        return Convention(name, weight, change, applies and is_plain, topics=_TOTALS)

    per_year, is_set = loan.frequency, loan.solve is Unknown.PAYMENT and has_level_payment(loan)
    is_plain = has_level_payment(loan) and not (loan.changes or loan.interest_only)
    flat, in_advance = (
        assume(setting=it, last=Last.AT_THE_TERM) for it in (Setting.FLAT, Setting.IN_ADVANCE)
    )
    yield by_formula(
        "A flat rate",
        0.1,
        flat,
        not loan.balloon and (is_set or loan.solve in (Unknown.AMOUNT, Unknown.RATE)),
    )
    yield by_formula("Payments in advance", 0.03, in_advance, is_set and not loan.balloon)
    yearly = part_of(1, per_year, Last.AT_THE_TERM)
    yield by_formula("Interest worked yearly", 0.05, yearly, is_set and loan.payments % per_year == 0)
    yield Convention("The payment set on equal periods", 0.7, _on_equal_periods, is_set, figure=INTEREST)
    has_balloon = loan.balloon or loan.solve is Unknown.BALLOON
    yield Convention("The balloon on top", 1.0, assume(setting=Setting.BALLOON_ON_TOP), has_balloon)
    yield _with_terms(loan, "The balloon a period later", 0.15, has_balloon, payments=loan.payments + 1)
    yield Convention("Monthly figures", 0.1, _edits(lambda it: regrouped(it, 12)), per_year != 12)
    if per_year in DAYS_IN_PERIOD:
        a_month, has_dates = per_year // 13, any(isinstance(it.after, date) for it in loan.changes)
        yield Convention("Part of the monthly payment", 0.5, part_of(12, a_month), is_set)
        yield Convention("The monthly payment spread out", 0.5, part_of(12, Decimal(per_year) / 12), is_set)
        yield Convention("4.33 weeks to the month", 0.03, part_of(12, Decimal("4.33") * a_month / 4), is_set)
        four_weeks = _edits(lambda it: regrouped(it, 12 * a_month)._replace(start=None))
        yield Convention("Four weeks to the month", 0.1, four_weeks, not has_dates)


def _rounding(loan: Loan) -> Table:
    is_set = loan.solve is Unknown.PAYMENT
    whole = 0.4 if loan.currency == "INR" else 0.12
    table = [
        _with_terms(loan, "The payment to the nearest cent", 0.6, is_set, rounding=Rounding.NEAREST),
        _with_terms(loan, "The payment rounded up", 0.25, is_set, rounding=Rounding.UP),
        _with_terms(loan, "The payment up to a whole amount", 0.04, is_set, rounding=Rounding.WHOLE),
        Convention("Nothing rounded", 1.0, assume(cents=Cents.NOTHING), figure=INTEREST),
        Convention("Interest not rounded", 0.2, assume(cents=Cents.PAYMENT), is_set, figure=INTEREST),
        Convention("A whole payment", whole, assume(cents=Cents.WHOLE_PAYMENT), is_set, figure=INTEREST),
    ]
    return (it._replace(is_rounding=True) for it in table)


def _fees(loan: Loan) -> Table:
    yield _with_terms(loan, "Fees added to the loan", 0.4, loan.fees, fees_are_added=True)
    yield _with_terms(loan, "Fees paid at the start", 0.4, loan.fees, fees_are_added=False)


def _moves(ours: Loan, name: str, weight: float, periods: int, *kinds: ChangeKind) -> Convention[Lender]:
    """Changes of those kinds fall so many periods later, but not before the start."""

    def moved(change: Change) -> Change:
        if change.kind not in kinds:
            return change
        if isinstance(change.after, date):
            day = periods_later(change.after, periods, ours.frequency)
            return change._replace(after=max(day, ours.start or day))
        after = Fraction(max(ceil(change.after * ours.frequency) + periods, 0), ours.frequency)
        # A link holds whole months or decimals, and a moment just before a payment goes with it.
        return change._replace(after=Fraction(floor(after * 1000), 1000) if 12 % after.denominator else after)

    change = _edits(lambda it: it._replace(changes=sort_changes(list(map(moved, it.changes)), it.start)))
    return Convention(name, weight, change, any(it.kind in kinds for it in ours.changes), figure=INTEREST)


def _overpaying(loan: Loan) -> Table:
    def in_advance(loan: Loan) -> Loan:
        firsts = [it._replace(kind=ChangeKind.ONCE) for it in loan.changes if it.kind is ChangeKind.EXTRA]
        return loan._replace(changes=sort_changes([*loan.changes, *firsts], loan.start))

    lumps, per_year = (ChangeKind.ONCE, ChangeKind.YEARLY), loan.frequency
    yield _moves(loan, "Lump sums one payment later", 0.8, 1, *lumps)
    yield _moves(loan, "Lump sums one payment sooner", 0.2, -1, *lumps)
    is_yearly = any(it.kind is ChangeKind.YEARLY for it in loan.changes)
    yield _moves(loan, "Lump sums at the year’s end", 0.8 if is_yearly else 0.1, per_year, *lumps)
    yield _moves(loan, "Lump sums at the year’s start", 0.1, 1 - per_year, *lumps)
    yield _moves(loan, "Overpaying one payment later", 0.08, 1, ChangeKind.EXTRA, *lumps)
    yield _moves(loan, "Overpaying one payment sooner", 0.1, -1, ChangeKind.EXTRA, *lumps)
    extras = sum(it.kind is ChangeKind.EXTRA for it in loan.changes)
    yield Convention("Overpaying before the interest", 0.1, _edits(in_advance), extras == 1, figure=INTEREST)
    yield _moves(loan, "A new rate one payment sooner", 0.1, -1, ChangeKind.RATE)
    yield _moves(loan, "A new rate one payment later", 0.05, 1, ChangeKind.RATE)


def _overpaid(loan: Loan) -> Table:
    overpays = loan.changes != loan.without_overpayments().changes
    for name, weight, lowers in (("A lower payment", 0.08, True), ("An earlier end", 0.5, False)):
        yield _with_terms(loan, name, weight, overpays, overpaying_lowers=lowers)._replace(figure=INTEREST)


def _totals(loan: Loan) -> Table:
    def counts(name: str, weight: float, last: Last, applies: object) -> Convention[Lender]:
        return Convention(
            name, weight, assume(last=last), applies and has_level_payment(loan), figure=INTEREST
        )

    is_open = loan.solve is Unknown.TIME
    ends_early = is_open or bool(loan.changes) or loan.frequency in DAYS_IN_PERIOD
    if ends_early:
        yield counts("The last payment in full", 0.4, Last.IN_FULL, True)
    else:
        yield counts("Payment × number of payments", 0.6, Last.IN_FULL, True)._replace(is_rounding=True)
    yield counts("A fraction of a payment", 0.25, Last.AS_A_FRACTION, ends_early and not loan.balloon)
    yield counts("No last part payment", 0.03, Last.NOT_AT_ALL, ends_early)
    is_plain = not (is_open or loan.changes or loan.interest_only)
    yield counts("Every payment of the term", 0.15, Last.AT_THE_TERM, ends_early and is_plain)
