"""How long a plan takes to reach its target."""

from bisect import bisect_left
from decimal import ROUND_FLOOR, Decimal
from fractions import Fraction
from math import floor

from ..arithmetic import NOISE, ONE, ZERO, sign, smallest_unit
from ..limits import MAX_BALANCE
from ..rates import Compounding
from .account import Account
from .account_factory import account_for, longest_term
from .formula_account import FormulaAccount
from .plan import MAX_DATES, Method, NoSolution, Plan, Reason
from .timeline import convert_rate, price_growth, target_balance

# Past this, noise in the parts could pass for progress.
_VAST = MAX_BALANCE * 10_000


def solve_time(question: Plan) -> tuple[Fraction, Decimal | None]:
    """The term, and the formula's fractional answer where there is a formula."""
    plan = question._replace(term=Fraction(question.max_term))
    if plan.pv == plan.fv and not plan.changes:
        return Fraction(0), None if plan.is_simple else ZERO
    exact = _formula_term(plan)
    if not (plan.pmt or plan.changes or plan.in_cents or (plan.is_simple and plan.fv_is_real)):
        term = _simple_term(plan) if plan.is_simple else exact
        if term is None or term > plan.max_term:
            raise NoSolution(_why_not(plan))
        return Fraction(term), exact
    if plan.runs_by_date:
        periods = min(
            floor(longest_term(plan) * plan.frequency), MAX_DATES if plan.has_payments else 6 * MAX_DATES
        )
        plan = plan._replace(term=Fraction(periods, plan.frequency))
    if plan.runs_by_date and plan.stops and exact:
        # Rounding seldom moves the end far, and a shorter run is quicker to set up.
        likely = account_for(plan._replace(term=min(Fraction(floor(exact) + 2), plan.term)))
        if period := _period_of_stop(likely):
            return Fraction(period, plan.frequency), exact
    account = account_for(plan)
    last = _horizon(account)
    period = _period_of_stop(account) if plan.stops else _period_of_target(account, last)
    if period is None or period > last:
        raise NoSolution(_why_not(plan._replace(term=Fraction(last, plan.frequency))))
    return Fraction(period, plan.frequency), exact


def _period_of_stop(account: Account) -> int | None:
    if not (stop := account.stop):
        return None
    whole, part = divmod(stop.tick, account.timeline.period)
    is_on_last_day = all(stream.paid_on_last_day for stream, _ in account.timeline.due(stop.tick))
    return whole if whole and not part and is_on_last_day and not account.plan.in_advance else whole + 1


def _period_of_target(account: Account, last: int) -> int | None:
    plan, line = account.plan, account.timeline
    prices = price_growth(plan).every(plan.frequency) if plan.fv_is_real else None

    def lead(tick: int, balance: Decimal) -> Decimal:
        return balance - (plan.fv * prices.factor ** (tick // line.period) if prices else plan.fv)

    def first(side: int, margin: Decimal, since: int = 0) -> int | None:
        """The first period that ends `margin` or more to that side of the target."""
        return account.first_period(lambda tick, balance: side * lead(tick, balance) - margin, since, last)

    since, side = 0, 1 if plan.fv > plan.pv else -1
    if plan.pv == plan.fv:
        moves = [(period, -way) for way in (1, -1) if (period := first(way, NOISE)) is not None]
        if not moves:
            return None
        since, side = min(moves)
    period = first(side, -NOISE, since)
    if period and not (plan.changes or plan.in_cents) and period < last:
        ticks = (period * line.period, (period + 1) * line.period)
        if not any(sign(lead(tick, account.at(tick).balance)) for tick in ticks):
            raise NoSolution(Reason.BALANCE_LEVELS_OFF)
    return period


def _simple_term(plan: Plan) -> Decimal | None:
    """For a lump sum: the whole compounding periods, and then a straight line."""
    rate = convert_rate(plan, plan.rate).nominal
    if not (rate and plan.pv):
        return None
    multiple, whole = plan.fv / plan.pv, ZERO
    if plan.compounding > 0:
        if multiple <= 0 or (factor := ONE + rate / plan.compounding) == ONE:
            return None
        periods = (multiple.ln() / factor.ln()).to_integral_value(ROUND_FLOOR)
        if not 0 <= periods <= plan.max_term * plan.compounding:
            return None
        multiple, whole = multiple / factor**periods, periods / plan.compounding
    term = whole + (multiple - ONE) / rate
    return term.quantize(smallest_unit(60)) if 0 < term <= plan.max_term else None


def _formula_term(plan: Plan) -> Decimal | None:
    """A spreadsheet's NPER, in years: ln((FV·i + PMT)/(PV·i + PMT)) / ln(1 + i) periods."""
    growth = convert_rate(plan, plan.rate).payment
    chases_prices = plan.fv_is_real and plan.inflation and plan.fv
    if plan.changes or plan.is_simple or (plan.pmt and (plan.growth or plan.has_two_rates or chases_prices)):
        return None
    factor = (
        growth.factor / price_growth(plan).every(growth.per_year).factor if chases_prices else growth.factor
    )
    rate, payment = factor - ONE, plan.pmt * factor if plan.in_advance else plan.pmt
    first_step, last_step = plan.pv * rate + payment, plan.fv * rate + payment
    if first_step * last_step <= 0:
        return None
    periods = (last_step / first_step).ln() / factor.ln() if rate else (plan.fv - plan.pv) / payment
    term = periods / growth.per_year
    if not 0 < term <= 2 * plan.max_term:
        return None
    # Drops the noise, so that exactly two years is not two years and a sliver.
    return term.quantize(smallest_unit(60))


def _horizon(account: Account) -> int:
    """The last period worth searching."""
    line = account.timeline
    last = line.end // line.period
    if not isinstance(account, FormulaAccount) or account.size <= _VAST:
        return last
    until = next((pots.tick for pots in account.pots if pots.size > _VAST), line.end)
    ends = range(line.period, until, line.period)
    return min(1 + bisect_left(ends, True, key=lambda tick: account.pots_at(tick, tick).size > _VAST), last)


def _why_not(plan: Plan) -> Reason:
    """Judged by where the plan is at the end of the longest term."""
    was_cut_short = plan.runs_by_date and plan.term < plan.max_term
    # The nearest plan that runs by formula tells the story just as well, and has no limit on its dates.
    if plan.runs_by_date:
        times = 1 if plan.compounding == Compounding.NEVER else plan.compounding
        plan = plan._replace(in_cents=False, method=Method.EQUIVALENT, compounding=times)
    account = account_for(plan := plan._replace(stop_at_zero=False))
    regular = [stream.amount for stream in account.timeline.streams if stream.is_regular]
    payment = regular[-1] if regular else ZERO
    target = target_balance(plan, plan.term)
    moved = account.closing.balance - plan.pv
    if abs(moved) <= max(NOISE, account.size * smallest_unit(50)):
        return Reason.BALANCE_NEVER_MOVES
    if plan.fv != plan.pv and (moved > 0) == (plan.fv > plan.pv):
        if target != plan.fv and account.stage_rates[-1].effective <= plan.inflation:
            return Reason.PRICES_OUTRUN_BALANCE
        shrinking = account.stage_rates[-1].net < 0 and plan.growth <= 0
        later = account_for(plan._replace(term=2 * plan.term)).closing.balance
        settled = abs(later - plan.pv) <= abs(target - plan.pv)
        if shrinking and settled:
            return Reason.BALANCE_LEVELS_OFF
        return Reason.TOO_MANY_DATES if was_cut_short else Reason.TAKES_TOO_LONG
    if moved > 0 and plan.pv >= 0:
        return Reason.INTEREST_EXCEEDS_WITHDRAWAL if payment < 0 else Reason.ALREADY_HAVE_MORE
    if moved < 0 and plan.pv < 0 <= payment:
        return Reason.INTEREST_EXCEEDS_REPAYMENT
    return Reason.BALANCE_MOVES_AWAY
