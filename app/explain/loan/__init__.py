"""Describe a loan's result to the search.

`model.py` holds what a lender may assume and works a loan out under it, and `conventions.py` lists the known
conventions. This module also holds the refinements for a loan without dates, what to say of a payment that no
convention gives, and the links to other loans.
"""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from functools import partial
from itertools import islice

from ...calculators.loan.links import query_for_plan
from ...calculators.loan.report.answer import formatter_for
from ...finance.arithmetic import ONE, rounded
from ...finance.dates import DAYS_IN_PERIOD, DayCount
from ...finance.limits import MAX_AMOUNT, MAX_CHANGES
from ...finance.loan.plan import MAX_PAYMENTS, MAX_RATE, MAX_YEARS, Loan, NoSolution, Rounding, Unknown
from ...finance.loan.result import Result
from ...finance.loan.solve import solve_agreement
from ...report.sentences import Sentences
from ..problem import (
    Figure,
    ImpliedInput,
    NearMiss,
    QuotedFigure,
    Refinement,
    SearchProblem,
    SearchSpace,
    Unit,
)
from .conventions import DATE_FIELDS, list_conventions
from .model import (
    ANSWER_FIGURES,
    INTEREST,
    PAYMENT,
    TOTAL_PAID,
    UNROUNDED_PLACES,
    Evaluator,
    LastPayment,
    Model,
    PaymentMethod,
    RoundingScope,
    collect_figures,
    has_level_payment,
)

_sentences = Sentences("loan/conventions.txt")

_MAX_LIKELY_FEE = Decimal("0.1")  # as a share of the amount borrowed

_DIGITS = 57

_MAX_NEAR_MISSES = 40
# The days by which a first period may be longer than the rest: it runs from half a month to two months.
_ODD_DAYS = range(-15, 31)
_ODD_DAYS_WEIGHT = 0.15  # shared among all of those
# Starting before a short month, or before long ones, is worth up to this many days of interest.
_DAYS_OF_LEEWAY = 3
# A figure between these multiples of our payment may be a payment too.
_MIN_PAYMENT_RATIO = Decimal("0.5")
_MAX_PAYMENT_RATIO = 3
# An amount borrowed is first tried to the nearest thousand.
_ROUNDEST_PLACES = -3


def build_search_problem(result: Result) -> SearchProblem[Model]:
    """Return the figures of `result`, and the conventions under which to look for another tool's."""
    loan = result.question
    conventions = list_conventions(loan)
    # A convention that is listed under the interest leaves the agreed payment alone.
    payment_conventions = [convention for convention in conventions if convention.figure is not INTEREST]
    # Each space has its own budget, so that slow totals cannot starve the payment or the APRs.
    spaces = [
        SearchSpace(conventions, Evaluator(budget=48_000).compute_totals, max_combinations=600),
        SearchSpace(payment_conventions, Evaluator(budget=15_000).compute_aprs, max_combinations=40),
    ]
    if loan.solve is Unknown.PAYMENT and has_level_payment(loan):
        evaluator = Evaluator(budget=20_000)
        spaces.append(SearchSpace(payment_conventions, evaluator.compute_payment, max_combinations=400))
    return SearchProblem(
        our_model=Model(loan),
        spaces=spaces,
        our_figures=collect_figures(result),
        answer=ANSWER_FIGURES[loan.solve],
        build_query=partial(_build_query, loan),
        places=loan.places,
        digits=_DIGITS,
        refine=partial(_refine_by_dates, result.loan),
        find_implied_inputs=partial(_find_implied_amount, result),
        describe_gap=partial(_describe_gap, result),
    )


def _may_be_another_payment(result: Result, quoted: QuotedFigure) -> bool:
    """Return whether the loan is solved for its payment, and `quoted` could be a different one."""
    if result.question.solve is not Unknown.PAYMENT or quoted.unit not in (None, Unit.MONEY):
        return False
    ours = result.agreement.payment
    theirs = rounded(abs(quoted.value), result.loan.places)
    return theirs != ours and _MIN_PAYMENT_RATIO * ours < theirs < _MAX_PAYMENT_RATIO * ours


def _describe_gap(result: Result, quoted: QuotedFigure) -> str:
    """Return a sentence on how far their payment is from ours, or "" if `quoted` is no payment."""
    if not _may_be_another_payment(result, quoted):
        return ""
    gap = abs(quoted.value) - result.agreement.payment
    gap_text = formatter_for(result.loan).unsigned_money(gap)
    return _sentences.payment_is_more(gap_text) if gap > 0 else _sentences.payment_is_less(gap_text)


def _find_implied_amount(result: Result, quoted: QuotedFigure) -> list[ImpliedInput]:
    """Return the amount that their payment would repay on our terms, if there is one."""
    loan = result.question
    amount = _try_find_amount(loan, quoted) if _may_be_another_payment(result, quoted) else None
    if amount is None or amount == loan.amount:
        return []
    formatter = formatter_for(loan)
    description = _sentences.amount_borrowed(formatter.brief_money(amount))
    gap_text = formatter.brief_money(amount - loan.amount)
    if amount > loan.amount:
        could_be_a_fee = amount - loan.amount <= loan.amount * _MAX_LIKELY_FEE
        remark = _sentences.amount_is_more(gap_text, could_be_a_fee)
    else:
        remark = _sentences.amount_is_less(gap_text)
    return [ImpliedInput(description, query_for_plan(loan._replace(amount=amount)), remark)]


def _try_find_amount(loan: Loan, quoted: QuotedFigure) -> Decimal | None:
    """Return the roundest amount whose payment is the quoted one, to the precision typed, or None."""

    def compute_payment(amount: Decimal, places: int) -> Decimal:
        rounding = loan.rounding if places == loan.places else Rounding.NEAREST
        their_loan = loan._replace(amount=amount, places=places, rounding=rounding, changes=())
        return solve_agreement(their_loan).payment

    theirs = abs(quoted.value)
    with suppress(NoSolution, ArithmeticError):
        # Until it is rounded, the payment is linear in the amount.
        ours = compute_payment(loan.amount, UNROUNDED_PLACES)
        rise_if_doubled = compute_payment(2 * loan.amount, UNROUNDED_PLACES) - ours
        exact_amount = loan.amount * (ONE + (theirs - ours) / rise_if_doubled)
        for places in range(_ROUNDEST_PLACES, loan.places + 1):
            amount = rounded(rounded(exact_amount, places), loan.places)
            is_allowed = loan.paid_fees < amount <= MAX_AMOUNT
            if is_allowed and abs(compute_payment(amount, loan.places) - theirs) <= quoted.step / 2:
                return amount
    return None


def _refine_by_dates(
    our_loan: Loan, near_misses: list[NearMiss[Model]], quoted: QuotedFigure
) -> Iterator[tuple[NearMiss[Model], Refinement]]:
    """Yield the ways in which dates that the user did not give could account for a near miss."""
    may_have_odd_days = (
        our_loan.is_level
        and our_loan.rate
        and not our_loan.first_payment_date
        and our_loan.frequency not in DAYS_IN_PERIOD
    )
    for near_miss in islice(near_misses, _MAX_NEAR_MISSES):
        conventions = near_miss.trial.conventions
        if any(convention.guessed_fields for convention in conventions):
            # The effect of rounding would be lost in the leeway.
            has_rounding = any(convention.is_rounding for convention in conventions)
            if near_miss.figure in (PAYMENT, INTEREST, TOTAL_PAID) and not has_rounding:
                leeway = _estimate_leeway(our_loan, near_miss)
                yield near_miss, Refinement(near_miss.size, weight=1.0, leeway=leeway)
        elif may_have_odd_days and near_miss.figure is PAYMENT and not conventions:
            for refinement in _fit_odd_days(our_loan.rate, near_miss.size, abs(quoted.value)):
                yield near_miss, refinement


def _estimate_leeway(our_loan: Loan, near_miss: NearMiss[Model]) -> Decimal:
    """Return how far the figure could move if the loan began on another date than the one we guessed."""
    share = our_loan.rate * _DAYS_OF_LEEWAY / 365
    if near_miss.figure is PAYMENT:
        return near_miss.size * share
    if near_miss.trial.model.payment_method is PaymentMethod.ON_EQUAL_PERIODS:
        # The payment takes no account of those days, so their interest compounds until the end.
        years = our_loan.payments // our_loan.frequency
        return our_loan.debt * share * (ONE + our_loan.rate) ** years
    return near_miss.trial.figures[TOTAL_PAID] * share


def _fit_odd_days(rate: Decimal, our_payment: Decimal, their_payment: Decimal) -> Iterator[Refinement]:
    """Yield the longer or shorter first period that comes nearest to their payment, for each day count."""
    for daily_rate in (rate / 360, rate / 365):
        days = round((their_payment / our_payment - ONE) / daily_rate)
        if days and days in _ODD_DAYS:
            yield Refinement(
                size=our_payment * (ONE + days * daily_rate),
                weight=_ODD_DAYS_WEIGHT / len(_ODD_DAYS),
                reason=_sentences.odd_days(days),
                is_rounding=False,
                guessed_fields=DATE_FIELDS,
            )


def _build_query(our_loan: Loan, model: Model, figure: Figure) -> str:
    """Return the query string of the loan that `model` amounts to, or "" if our form cannot express it.

    One loan gives all of a model's figures, so `figure` makes no difference.
    """
    loan = _try_build_loan(model)
    if not loan:
        return ""
    # Our form counts days only from a start date, and a guessed one must not pass for the user's.
    if loan.day_count is not DayCount.EQUAL and not our_loan.start:
        return ""
    rates = [loan.rate, *(change.amount for change in loan.without_overpayments().changes)]
    is_accepted_by_form = (
        loan.frequency in (our_loan.frequency, 12)
        and max(rates) <= MAX_RATE
        and max(loan.payment, loan.balloon) <= MAX_AMOUNT
        and loan.payments <= min(MAX_PAYMENTS, MAX_YEARS * loan.frequency)
        and len(loan.changes) <= MAX_CHANGES
    )
    return query_for_plan(loan) if is_accepted_by_form else ""


def _try_build_loan(model: Model) -> Loan | None:
    """Return a loan for which our own engine gives the model's figures, or None if there is none."""
    loan = model.loan
    if model.rounding_scope is not RoundingScope.EVERYTHING or model.last_payment is not LastPayment.AS_OWED:
        return None
    if model.payment_method is PaymentMethod.LEVEL and not model.split_payment:
        return loan
    try:
        # The smallest budget is enough for one payment.
        solved = Evaluator(budget=1).solve(model)
    except ArithmeticError:
        return None
    if model.payment_method is PaymentMethod.BALLOON_ON_TOP and loan.balloon:
        return loan._replace(balloon=solved.balloon)
    # A split payment can be typed into our form as a fixed one, provided that it is never set again.
    is_fixed = not (loan.balloon or loan.without_overpayments().changes or loan.overpaying_lowers_payment)
    if model.split_payment and is_fixed:
        return solved._replace(solve=Unknown.TIME, payments=0)
    return None
