"""Solving for how long a plan takes to reach its target.

A starting amount on its own is solved by formula, and its term may be any fraction of a year. Any other plan
is run for the longest term allowed, and searched for the first payment period that ends on or past the
target.
"""

from bisect import bisect_left
from decimal import ROUND_FLOOR, Decimal
from fractions import Fraction
from math import floor

from ..arithmetic import NOISE, ONE, ZERO, sign, smallest_unit
from ..rates import Compounding
from .account import RUNAWAY_SIZE, Account
from .account_factory import build_account, longest_term
from .formula_account import FormulaAccount
from .plan import MAX_DATES, Method, NoSolution, Plan, Reason
from .timeline import convert_rate, price_growth, target_balance

# The most periods that are searched in a plan that runs date by date but has no regular payments.
_MAX_PERIODS_WITHOUT_PAYMENTS = 6 * MAX_DATES
# A term from a formula is rounded to this, so that noise cannot make two years into two years and a sliver.
_TERM_PRECISION = smallest_unit(60)
# A balance that moves by no more than this share of the account's size has not moved.
_NEGLIGIBLE_SHARE = smallest_unit(50)
# Rounding to cents seldom delays the end of a plan by as many years as this.
_SPARE_YEARS = 2

# The sides of the target that a balance can be on.
_ABOVE = 1
_BELOW = -1


def solve_time(question: Plan) -> tuple[Fraction, Decimal | None]:
    """Return the term in years, and beside it the formula's fractional answer, if a formula applies.

    Raises NoSolution, with the reason, if the target is not reached within the longest term.
    """
    plan = question._replace(term=Fraction(question.max_term))
    if plan.pv == plan.fv and not plan.changes:
        exact_term = None if plan.has_simple_interest else ZERO
        return Fraction(0), exact_term

    exact_term = _solve_by_compound_formula(plan)
    needs_search = plan.pmt or plan.changes or plan.in_cents or (plan.has_simple_interest and plan.fv_is_real)
    if needs_search:
        return Fraction(_search_for_period(plan, exact_term), plan.frequency), exact_term

    term = _solve_by_simple_formula(plan) if plan.has_simple_interest else exact_term
    if term is None or term > plan.max_term:
        raise NoSolution(_diagnose_failure(plan))
    return Fraction(term), exact_term


def _solve_by_compound_formula(plan: Plan) -> Decimal | None:
    """Return a spreadsheet's NPER, converted to years, or None if it does not apply or has no answer.

        N = ln((FV·i + PMT) / (PV·i + PMT)) / ln(1 + i)        or (FV − PV) / PMT when i is 0

    PMT is multiplied by 1 + i if payments are in advance. For a target in today's money, i is the real rate.
    """
    growth = convert_rate(plan, plan.rate).payment
    target_follows_prices = plan.fv_is_real and plan.inflation and plan.fv
    if plan.changes or plan.has_simple_interest:
        return None
    if plan.pmt and (plan.growth or plan.has_two_rates or target_follows_prices):
        return None

    factor = growth.factor
    if target_follows_prices:
        factor /= price_growth(plan).every(growth.per_year).factor
    rate = factor - ONE
    payment = plan.pmt * factor if plan.in_advance else plan.pmt

    # These are how far the balance moves in one period, from the start and from the target. Unless both
    # go the same way, it never gets from one to the other.
    step_at_start = plan.pv * rate + payment
    step_at_target = plan.fv * rate + payment
    if step_at_start * step_at_target <= 0:
        return None
    periods = (step_at_target / step_at_start).ln() / factor.ln() if rate else (plan.fv - plan.pv) / payment

    term = periods / growth.per_year
    if not 0 < term <= 2 * plan.max_term:
        return None
    return term.quantize(_TERM_PRECISION)


def _solve_by_simple_formula(plan: Plan) -> Decimal | None:
    """Return the years in which a starting amount alone reaches the target at simple interest, or None.

    With no compounding, t = (FV/PV − 1)/r. Otherwise the whole compounding periods are counted first, and
    that equation gives the part period after them.
    """
    rate = convert_rate(plan, plan.rate).nominal
    if not (rate and plan.pv):
        return None

    growth_needed = plan.fv / plan.pv
    years_compounded = ZERO
    if plan.compounding > 0:
        factor = ONE + rate / plan.compounding
        if growth_needed <= 0 or factor == ONE:
            return None
        whole_periods = (growth_needed.ln() / factor.ln()).to_integral_value(ROUND_FLOOR)
        if not 0 <= whole_periods <= plan.max_term * plan.compounding:
            return None
        growth_needed /= factor**whole_periods
        years_compounded = whole_periods / plan.compounding

    term = years_compounded + (growth_needed - ONE) / rate
    if not 0 < term <= plan.max_term:
        return None
    return term.quantize(_TERM_PRECISION)


def _search_for_period(plan: Plan, exact_term: Decimal | None) -> int:
    """Return the number of whole payment periods that the plan takes, or raise NoSolution.

    `plan` has the longest term. `exact_term` is the formula's answer, if any, and serves only as a hint.
    """
    if plan.runs_by_date:
        max_periods = MAX_DATES if plan.has_payments else _MAX_PERIODS_WITHOUT_PAYMENTS
        periods = min(floor(longest_term(plan) * plan.frequency), max_periods)
        plan = plan._replace(term=Fraction(periods, plan.frequency))
        if plan.stops and exact_term:
            # A shorter run is quicker to set up, and is nearly always long enough.
            likely_term = min(Fraction(floor(exact_term) + _SPARE_YEARS), plan.term)
            period = _find_period_of_stop(build_account(plan._replace(term=likely_term)))
            if period is not None:
                return period

    account = build_account(plan)
    last_period = _find_last_reliable_period(account)
    period = _find_period_of_stop(account)
    # Simple interest can take the balance to zero with no later amount at which to stop.
    if period is None and (plan.has_simple_interest or not plan.stops):
        period = _find_period_of_target(account, last_period)
    if period is None or period > last_period:
        searched_plan = plan._replace(term=Fraction(last_period, plan.frequency))
        raise NoSolution(_diagnose_failure(searched_plan))
    return period


def _find_last_reliable_period(account: Account) -> int:
    """Return the last period worth searching. Once the figures run away, noise could pass for progress."""
    timeline = account.timeline
    last_period = timeline.end // timeline.ticks_per_period
    if not isinstance(account, FormulaAccount) or account.size <= RUNAWAY_SIZE:
        return last_period

    def has_run_away(tick: int) -> bool:
        return account.pots_at(tick, tick).size > RUNAWAY_SIZE

    runaway_stage_end = next((pots.tick for pots in account.pots if pots.size > RUNAWAY_SIZE), timeline.end)
    period_ends = range(timeline.ticks_per_period, runaway_stage_end, timeline.ticks_per_period)
    periods_before_runaway = bisect_left(period_ends, True, key=has_run_away)
    return min(periods_before_runaway + 1, last_period)


def _find_period_of_stop(account: Account) -> int | None:
    """Return the fewest whole periods that include the amount at which the account stops, if it does."""
    stop = account.stop
    if not stop:
        return None
    timeline = account.timeline
    whole_periods, extra_ticks = divmod(stop.tick, timeline.ticks_per_period)
    is_at_end_of_period = whole_periods > 0 and extra_ticks == 0
    # An amount paid in advance belongs to the period that it opens.
    is_paid_on_last_day = all(stream.paid_on_last_day for stream, _ in timeline.amounts_due(stop.tick))
    if is_at_end_of_period and is_paid_on_last_day and not account.plan.in_advance:
        return whole_periods
    return whole_periods + 1


def _find_period_of_target(account: Account, last_period: int) -> int | None:
    """Return the first period that ends with the target reached, from the side on which the plan started.

    Returns None if there is none by `last_period`, and raises NoSolution if the balance only tends to it.
    """
    plan = account.plan
    ticks_per_period = account.timeline.ticks_per_period
    prices = price_growth(plan).every(plan.frequency) if plan.fv_is_real else None

    def excess_over_target(tick: int, balance: Decimal) -> Decimal:
        if prices is None:
            return balance - plan.fv
        return balance - plan.fv * prices.factor ** (tick // ticks_per_period)

    def find_first_on_side(side: int, margin: Decimal, first_period: int) -> int | None:
        """Return the first period that ends `margin` or more to that side of the target."""

        def progress(tick: int, balance: Decimal) -> Decimal:
            return side * excess_over_target(tick, balance) - margin

        return account.find_first_period(progress, first_period, last_period)

    def ends_on_target(period: int) -> bool:
        tick = period * ticks_per_period
        return sign(excess_over_target(tick, account.position_at_row_end(tick).balance)) == 0

    if plan.pv != plan.fv:
        first_period = 0
        side_to_reach = _ABOVE if plan.fv > plan.pv else _BELOW
    else:
        # A plan that starts on its target must leave it first, and then come back towards the other side.
        departures = []
        for side in (_ABOVE, _BELOW):
            departure = find_first_on_side(side, NOISE, 0)
            if departure is not None:
                departures.append((departure, -side))
        if not departures:
            return None
        first_period, side_to_reach = min(departures)

    period = find_first_on_side(side_to_reach, -NOISE, first_period)
    # A balance that is still on the target a period later has only crept to within noise of it.
    can_level_off = not (plan.changes or plan.in_cents)
    if can_level_off and period and period < last_period:
        has_levelled_off = ends_on_target(period) and ends_on_target(period + 1)
        if has_levelled_off:
            raise NoSolution(Reason.BALANCE_LEVELS_OFF)
    return period


def _diagnose_failure(plan: Plan) -> Reason:
    """Return why the target is not reached, judged by the balance at the end of the term searched."""
    was_cut_short = plan.runs_by_date and plan.term < plan.max_term
    if plan.runs_by_date:
        # The nearest plan that runs by formula fails for the same reason, and has no limit on its dates.
        compounding = 1 if plan.compounding == Compounding.NEVER else plan.compounding
        plan = plan._replace(in_cents=False, method=Method.EQUIVALENT, compounding=compounding)
    account = build_account(plan._replace(stop_at_zero=False))

    movement = account.closing.balance - plan.pv
    if abs(movement) <= max(NOISE, account.size * _NEGLIGIBLE_SHARE):
        return Reason.BALANCE_NEVER_MOVES
    moves_towards_target = plan.fv != plan.pv and (movement > 0) == (plan.fv > plan.pv)
    if moves_towards_target:
        return _diagnose_falling_short(account, was_cut_short)
    return _diagnose_moving_away(account, movement)


def _diagnose_falling_short(account: Account, was_cut_short: bool) -> Reason:
    """Return why a balance that moves towards the target does not get there."""
    plan = account.plan
    target = target_balance(plan, plan.term)
    final_rates = account.stage_rates[-1]
    if target != plan.fv and final_rates.effective <= plan.inflation:
        return Reason.PRICES_OUTRUN_BALANCE

    # At a negative rate, payments that do not rise bring the balance to a limit. If twice the term is
    # still not enough, that limit is taken to be short of the target.
    has_limit = final_rates.net < 0 and plan.growth <= 0
    later_balance = build_account(plan._replace(term=2 * plan.term)).closing.balance
    is_still_short = abs(later_balance - plan.pv) <= abs(target - plan.pv)
    if has_limit and is_still_short:
        return Reason.BALANCE_LEVELS_OFF
    return Reason.TOO_MANY_DATES if was_cut_short else Reason.TAKES_TOO_LONG


def _diagnose_moving_away(account: Account, movement: Decimal) -> Reason:
    """Return why the balance moves away from the target. `movement` is its change over the term."""
    starting_amount = account.plan.pv
    payments = [stream.amount for stream in account.timeline.streams if stream.is_regular]
    final_payment = payments[-1] if payments else ZERO
    if movement > 0 and starting_amount >= 0:
        return Reason.INTEREST_EXCEEDS_WITHDRAWAL if final_payment < 0 else Reason.ALREADY_HAVE_MORE
    if movement < 0 and starting_amount < 0 and final_payment >= 0:
        return Reason.INTEREST_EXCEEDS_REPAYMENT
    return Reason.BALANCE_MOVES_AWAY
