"""Tools that round as they go.

Following one means running the plan period by period, so it is done only for trials that nearly match.
"""

from collections.abc import Iterator
from contextlib import suppress
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal
from itertools import islice
from typing import NamedTuple

from ...finance.arithmetic import ONE, ZERO, rounded, smallest_unit
from ...finance.future_value.plan import NoSolution, Plan, Unknown
from ...finance.rates import Compounding
from ...report.sentences import Sentences
from ..problem import Figures, NearMiss, QuotedFigure, Refinement, Trial
from .factors import FactorCalculator
from .model import (
    BALANCE,
    INTEREST,
    PAYMENT,
    TOTAL_PAID,
    FeeMethod,
    InterimInterest,
    Model,
    RiseMethod,
    TaxMethod,
    Timing,
    build_query,
)

_sentences = Sentences("future_value/conventions.txt")

_MAX_NEAR_MISSES = 12
_MAX_PERIODS = 1600
# Rounding is tried only on a figure that is within one part in so many of the quoted one.
_CLOSENESS = 500
# An amount is first rounded to this many places, so that arithmetic error cannot tip it.
_NOISE_PLACES = 12
# The weight of rounding in some way that is not among the rules below.
_UNKNOWN_RULE_WEIGHT = 0.03
# Lenders nearly always round as a statement does, so for a debt that rule has a greater weight.
_STATEMENT_WEIGHT_FOR_DEBT = 0.4


class _RoundingRule(NamedTuple):
    """One way of rounding as the plan runs."""

    reason: str
    weight: float
    to_whole_units: bool = False  # or else to cents
    is_yearly: bool = False  # whether it rounds the balance once a year, instead of each period's interest
    mode: str = ROUND_HALF_UP


# The only rule that our own form offers.
_STATEMENT_RULE = _RoundingRule(_sentences.rounds_interest(), 0.1)
_RULES = (
    _STATEMENT_RULE,
    _RoundingRule(_sentences.rounds_balance_yearly(), 0.03, is_yearly=True),
    _RoundingRule(_sentences.rounds_interest_down(), 0.01, mode=ROUND_DOWN),
    _RoundingRule(_sentences.rounds_interest_to_whole(), 0.02, to_whole_units=True),
    _RoundingRule(_sentences.rounds_interest_down_to_whole(), 0.01, to_whole_units=True, mode=ROUND_DOWN),
    _RoundingRule(_sentences.rounds_balance_to_whole(), 0.02, to_whole_units=True, is_yearly=True),
)


def refine_by_rounding(
    plan: Plan, calculator: FactorCalculator, near_misses: list[NearMiss[Model]], quoted: QuotedFigure
) -> Iterator[tuple[NearMiss[Model], Refinement]]:
    """Yield the ways of rounding that could carry the most promising near misses to the quoted figure."""
    size = abs(quoted.value)
    close_misses = (
        near_miss
        for near_miss in near_misses
        if near_miss.figure in (BALANCE, INTEREST, TOTAL_PAID)
        and abs(near_miss.size - size) <= size / _CLOSENESS
    )
    for near_miss in islice(close_misses, _MAX_NEAR_MISSES):
        with suppress(NoSolution, ArithmeticError):
            for refinement in _list_refinements(plan, calculator, near_miss, quoted):
                yield near_miss, refinement


def _list_refinements(
    plan: Plan, calculator: FactorCalculator, near_miss: NearMiss[Model], quoted: QuotedFigure
) -> Iterator[Refinement]:
    """Yield the figure under each rule that changes it, and then the leeway for an unknown rule."""
    trial, figure, size = near_miss
    cent = smallest_unit(plan.places)
    # Only a whole number can have come from rounding to whole units.
    is_whole = quoted.value == quoted.value.to_integral_value()
    steps = {cent, ONE} if is_whole else {cent}
    usual_drift, max_drift = _estimate_drift(calculator, trial.model)
    if abs(size - abs(quoted.value)) > max_drift * max(steps) + quoted.step:
        return

    for rule, figures in _replay_each_rule(plan, calculator, trial, allow_whole_units=is_whole):
        rounded_size = abs(figures[figure])
        if rounded_size == rounded(size, plan.places):
            continue
        if rule is _STATEMENT_RULE:
            weight = _STATEMENT_WEIGHT_FOR_DEBT if plan.pv < 0 else rule.weight
            query = build_query(plan, trial.model, figure, in_cents=True)
            yield Refinement(rounded_size, weight, rule.reason, query=query)
        else:
            yield Refinement(rounded_size, rule.weight, rule.reason)
    for step in steps:
        yield Refinement(size, _UNKNOWN_RULE_WEIGHT, _sentences.may_round(), leeway=usual_drift * step)


def _estimate_drift(calculator: FactorCalculator, model: Model) -> tuple[Decimal, Decimal]:
    """Return the usual and the greatest effect on the closing balance of errors of up to 1 each period."""
    periods = max(Decimal(int(model.term * model.frequency)), ONE)
    level_payments = model._replace(growth=ZERO, payment_scale=ONE)
    max_drift = max(calculator.compute_term_factors(level_payments).payments, periods)
    # This is about three standard deviations of a sum of uniform errors.
    return max_drift / periods.sqrt(), max_drift


def _replay_each_rule(
    plan: Plan, calculator: FactorCalculator, trial: Trial[Model], *, allow_whole_units: bool
) -> Iterator[tuple[_RoundingRule, Figures]]:
    """Yield the trial's figures under each rule, or nothing if it cannot be run period by period."""
    model = trial.model
    per_year = model.frequency if plan.has_payments else max(model.compounding, 1)
    periods = model.term * per_year
    if not _has_one_balance_and_rate(model) or periods.denominator > 1 or not 0 < periods <= _MAX_PERIODS:
        return
    rates = calculator.compute_growth_rates(model)
    rate = rates.payments.rate if plan.has_payments else rates.lump.every(per_year).rate
    for rule in _RULES:
        if allow_whole_units or not rule.to_whole_units:
            yield rule, _replay(plan, trial, rule, rate, per_year)


def _has_one_balance_and_rate(model: Model) -> bool:
    """Return whether each period of the model only adds a payment, and interest at a single rate."""
    return (
        model.tax_method is TaxMethod.FROM_RATE
        and model.fee_method is FeeMethod.FROM_RATE
        and model.rise_method is RiseMethod.YEARLY
        and model.interim_interest is InterimInterest.EQUIVALENT
        and model.timing in (Timing.END, Timing.BEGIN)
        and model.compounding != Compounding.NEVER
    )


def _replay(plan: Plan, trial: Trial[Model], rule: _RoundingRule, rate: Decimal, per_year: int) -> Figures:
    """Run the trial period by period at `rate` a period, rounding by `rule`, and return its figures."""
    model = trial.model
    first_payment = trial.figures.get(PAYMENT, plan.pmt) * model.payment_scale
    step = smallest_unit(0 if rule.to_whole_units else plan.places)
    balance = plan.pv
    paid = ZERO
    for period in range(int(model.term * per_year)):
        if period % per_year == 0:
            payment = rounded(first_payment * (ONE + model.growth) ** (period // per_year), plan.places)
        earning = balance + payment if model.timing is Timing.BEGIN else balance
        interest = earning * rate
        if not rule.is_yearly:
            interest = round(interest, _NOISE_PLACES).quantize(step, rule.mode)
        balance = balance + interest + payment
        paid += payment
        if rule.is_yearly and (period + 1) % per_year == 0:
            balance = round(balance, _NOISE_PLACES).quantize(step, rule.mode)

    total_interest = balance - plan.pv - paid
    if plan.solve is Unknown.PMT:
        # A loan's last payment makes up for the rounding.
        paid = plan.fv - plan.pv - total_interest
    return {BALANCE: balance, INTEREST: total_interest, TOTAL_PAID: paid}
