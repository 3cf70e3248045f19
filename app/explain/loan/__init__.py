"""How lenders and other tools work a loan, for the search in `explain`."""

from collections.abc import Iterator
from decimal import Decimal
from functools import partial
from itertools import islice

from ...calculators.loan.links import query_for_plan
from ...finance.arithmetic import ONE, as_decimal
from ...finance.dates import DAYS_IN_PERIOD, DayCount
from ...finance.limits import MAX_AMOUNT, MAX_CHANGES
from ...finance.loan.plan import MAX_PAYMENTS, MAX_RATE, MAX_YEARS, Loan, Unknown
from ...finance.loan.result import Result
from ...report.sentences import Sentences
from ..problem import Figure, Figures, NearMiss, QuotedFigure, Refinement, SearchProblem, SearchSpace
from . import model as figures
from .conventions import DATES, conventions_for
from .model import (
    INTEREST,
    PAYMENT,
    TOTAL,
    Arithmetic,
    Cents,
    Last,
    Lender,
    Setting,
    has_level_payment,
    later_payment,
)

# What the calendar could do to a loan that was given no dates.


_sentences = Sentences("loan/conventions.txt")
_MOST_LOOKED_AT = 40
# From a first payment half a month after the start, to one two months after it.
_ODD_DAYS = range(-15, 31)
_ODD_DAYS_WEIGHT = 0.15
# Starting before a short month or before long ones is worth up to so many days of interest.
_DAYS_OF_LEEWAY = 3


def details_of(
    ours: Loan, nearby: list[NearMiss[Lender]], quoted: QuotedFigure
) -> Iterator[tuple[NearMiss[Lender], Refinement]]:
    for near in islice(nearby, _MOST_LOOKED_AT):
        if any(it.guessed_fields for it in near.trial.conventions):
            # Rounding is lost in the leeway.
            if near.figure in (PAYMENT, INTEREST, TOTAL) and not any(
                it.is_rounding for it in near.trial.conventions
            ):
                yield near, Refinement(near.size, 1.0, leeway=_leeway(ours, near))
        elif near.figure is PAYMENT and ours.is_level and not ours.first and ours.rate:
            yield from _odd_days(ours, near, abs(quoted.value))


def _leeway(ours: Loan, near: NearMiss[Lender]) -> Decimal:
    share = ours.rate * _DAYS_OF_LEEWAY / 365
    if near.figure is PAYMENT:
        return near.size * share
    # A payment that takes no account of those days leaves them to compound.
    if near.trial.model.setting is Setting.ON_EQUAL_PERIODS:
        return ours.debt * share * (ONE + ours.rate) ** (ours.payments // ours.frequency)
    return near.trial.figures[TOTAL] * share


def _odd_days(
    ours: Loan, near: NearMiss[Lender], size: Decimal
) -> Iterator[tuple[NearMiss[Lender], Refinement]]:
    if ours.frequency in DAYS_IN_PERIOD or near.trial.conventions:
        return
    for daily in (ours.rate / 360, ours.rate / 365):
        days = round((size / near.size - ONE) / daily)
        if days and days in _ODD_DAYS:
            weight, payment = _ODD_DAYS_WEIGHT / len(_ODD_DAYS), near.size * (ONE + days * daily)
            yield (
                near,
                Refinement(
                    payment, weight, _sentences.odd_days(days), is_rounding=False, guessed_fields=DATES
                ),
            )


# Each is rationed in rows of a schedule, and then in combinations.
_PAYMENT, _TOTALS, _APRS = (20_000, 400), (48_000, 600), (15_000, 40)
_DIGITS = 57


def build_search_problem(result: Result) -> SearchProblem[Lender]:
    question, conventions = result.question, conventions_for(result.question)
    agreeing = [it for it in conventions if not it.figure]
    spaces = [
        SearchSpace(conventions, Arithmetic(_TOTALS[0]).totals, _TOTALS[1]),
        SearchSpace(agreeing, Arithmetic(_APRS[0]).aprs, _APRS[1]),
    ]
    if question.solve is Unknown.PAYMENT and has_level_payment(question):
        spaces.append(SearchSpace(agreeing, Arithmetic(_PAYMENT[0]).payment, _PAYMENT[1]))
    return SearchProblem(
        our_model=Lender(question),
        spaces=spaces,
        our_figures=_figures_of(result),
        answer=figures.ANSWERS[question.solve],
        build_query=partial(_query, question),
        places=question.places,
        digits=_DIGITS,
        refine=partial(details_of, result.loan),
    )


def _figures_of(result: Result) -> Figures:
    loan, (apr, effective) = result.loan, result.aprs
    ours = {
        figures.INTEREST: result.interest,
        figures.TOTAL: result.total_paid,
        figures.LAST: result.amortization.last_payment,
    }
    ours |= {
        figures.PAYMENT: result.agreement.payment,
        figures.AMOUNT: loan.amount,
        figures.RATE: loan.rate * 100,
    }
    ours |= {figures.COUNT: Decimal(result.payments), figures.TIME: as_decimal(result.ending.time)}
    ours |= {
        figure: rate * 100
        for figure, rate in ((figures.APR, apr), (figures.EFFECTIVE_APR, effective))
        if rate
    }
    if result.saved:
        ours |= {figures.SAVED: result.saved[0], figures.COUNT_SAVED: Decimal(result.saved[1])}
    return ours | later_payment(loan, result.amortization)


def _query(ours: Loan, lender: Lender, figure: Figure) -> str:
    loan = _as_our_loan(lender)
    # Our form counts days only from a start, and that of a guess is not the person's.
    if not loan or (loan.day_count is not DayCount.EQUAL and not ours.start):
        return ""
    rates = [loan.rate, *(it.amount for it in loan.without_overpayments().changes)]
    is_allowed = (
        loan.frequency in (ours.frequency, 12)
        and max(rates) <= MAX_RATE
        and max(loan.payment, loan.balloon) <= MAX_AMOUNT
        and loan.payments <= min(MAX_PAYMENTS, MAX_YEARS * loan.frequency)
        and len(loan.changes) <= MAX_CHANGES
    )
    return query_for_plan(loan) if is_allowed else ""


def _as_our_loan(lender: Lender) -> Loan | None:
    loan = lender.loan
    if (lender.cents, lender.last) != (Cents.ALL, Last.AS_OWED):
        return None
    if lender.setting is Setting.LEVEL and not lender.part_of:
        return loan
    try:
        agreed = Arithmetic(1).agreed(lender)
    except ArithmeticError:
        return None
    if lender.setting is Setting.BALLOON_ON_TOP and loan.balloon:
        return loan._replace(balloon=agreed.balloon)
    # A payment of the person's own is never set again.
    is_kept = not (loan.balloon or loan.without_overpayments().changes or loan.overpaying_lowers)
    return agreed._replace(solve=Unknown.TIME, payments=0) if lender.part_of and is_kept else None
