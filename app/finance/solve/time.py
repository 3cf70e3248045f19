"""How long a plan takes to reach its target."""

from bisect import bisect_left
from decimal import Decimal
from fractions import Fraction

from ..account import Account
from ..arithmetic import NOISE, ZERO, unit
from ..crossing import first_period_reaching
from ..plan import MAX_BALANCE, Plan
from ..refusal import Reason, Refusal


def solve_time(plan: Plan) -> tuple[Fraction, Decimal | None]:
    """The term, and the formula's fractional answer where there is a formula."""
    account = Account(plan)
    if plan.pv == plan.fv:
        return Fraction(0), ZERO
    exact = _formula_term(account)
    if not plan.pmt:
        if exact is None or exact > plan.max_term:
            raise Refusal(_why_not(account, Fraction(plan.max_term)))
        return Fraction(exact), exact

    def gap(period: int) -> Decimal:
        beyond = account.balance(Fraction(period, plan.frequency)) - plan.fv
        return beyond if plan.fv > plan.pv else -beyond

    last = _horizon(account)
    period = first_period_reaching(plan, lambda k: gap(k) + NOISE, last)
    if period is None:
        raise Refusal(_why_not(account, Fraction(last, plan.frequency)))
    if abs(gap(period)) <= NOISE and abs(gap(period + 1)) <= NOISE:
        raise Refusal(Reason.BALANCE_LEVELS_OFF)
    return Fraction(period, plan.frequency), exact


def _formula_term(account: Account) -> Decimal | None:
    """A spreadsheet's NPER, in years: ln((FV·i + PMT)/(PV·i + PMT)) / ln(1 + i) periods."""
    plan = account.plan
    if plan.pmt and (plan.growth or plan.has_two_rates):
        return None
    growth = account.rates.payment
    payment = plan.pmt * growth.factor if plan.in_advance else plan.pmt
    first_step, last_step = plan.pv * growth.rate + payment, plan.fv * growth.rate + payment
    if first_step * last_step <= 0:
        return None
    if growth.rate:
        periods = (last_step / first_step).ln() / growth.factor.ln()
    else:
        periods = (plan.fv - plan.pv) / payment
    term = periods / growth.per_year
    if not 0 < term <= 2 * plan.max_term:
        return None
    # Drops the noise, so that exactly two years is not two years and a sliver.
    return term.quantize(unit(60))


def _horizon(account: Account) -> int:
    """The last period worth searching: the limit, or where noise in vast parts could pass for progress."""
    plan = account.plan
    periods = range(1, plan.max_term * plan.frequency)
    vast = MAX_BALANCE * 10_000
    return 1 + bisect_left(periods, True, key=lambda k: account.size(Fraction(k, plan.frequency)) > vast)


def _why_not(account: Account, horizon: Fraction) -> Reason:
    plan = account.plan
    moved = account.balance(horizon) - plan.pv
    if abs(moved) <= max(NOISE, account.size(horizon) * unit(50)):
        return Reason.BALANCE_NEVER_MOVES
    if (moved > 0) == (plan.fv > plan.pv):
        shrinking = account.rates.net < 0 and plan.growth <= 0
        settled = abs(account.balance(2 * horizon) - plan.pv) <= abs(plan.fv - plan.pv)
        return Reason.BALANCE_LEVELS_OFF if shrinking and settled else Reason.TAKES_TOO_LONG
    if moved > 0 and plan.pv >= 0:
        return Reason.INTEREST_EXCEEDS_WITHDRAWAL if plan.pmt < 0 else Reason.ALREADY_HAVE_MORE
    if moved < 0 and plan.pv < 0 < plan.pmt:
        return Reason.INTEREST_EXCEEDS_REPAYMENT
    return Reason.BALANCE_MOVES_AWAY
