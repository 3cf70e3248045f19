"""Answer a plan's question under any model.

Whatever the unknown is, the balance among the figures is the one that *our* answer comes to under the model.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import cache
from math import ceil
from typing import NamedTuple

from ...finance.arithmetic import ONE, ZERO, as_decimal, fraction_of_period_to_zero, rounded, sign
from ...finance.future_value.account import Position
from ...finance.future_value.plan import (
    MAX_WORK,
    Change,
    ChangeKind,
    NoSolution,
    Plan,
    Unknown,
    estimate_work,
)
from ...finance.future_value.result import try_project_outcome
from ...finance.future_value.timeline import Timeline
from ...finance.limits import MAX_BALANCE
from ...finance.rates import Compounding
from ..problem import Figures, WorkBudget
from .factors import FactorCalculator, YearFactors
from .model import (
    ANSWER_FIGURES,
    BALANCE,
    INTEREST,
    INTEREST_FROM_ROUNDED_PAYMENT,
    PAYMENT,
    PERIOD_RATES,
    RATE,
    REAL_BALANCE,
    STARTING_AMOUNT,
    TIME_TO_RUN_OUT,
    TIME_TO_TARGET,
    TOTAL_FROM_ROUNDED_PAYMENT,
    TOTAL_PAID,
    Model,
    RiseMethod,
    TaxMethod,
    collect_figures,
    compute_totals,
    delay_changes,
    is_staged,
    try_build_plan,
)

_MAX_SECANT_STEPS = 14
_SECANT_TOLERANCE = Decimal("1e-13")
_MAX_SOLVED_RATE = 100

# The use of our own engine, in the steps that `estimate_work` counts.
_ENGINE_BUDGET = MAX_WORK // 2
_MAX_ENGINE_RUN = _ENGINE_BUDGET // 2
_ENGINE_SETUP_COST = 150

_MAX_STAGED_YEARS = 500

# The budget for working in stages, in which walking one piece costs 1, and the cost of everything else.
_STAGES_BUDGET = 50_000
_COST_TO_SPLIT_A_YEAR = 3
_COST_TO_SPLIT_AT_A_CHANGE = 12
_COST_TO_START_A_STAGE = 8
_COST_TO_FIND_A_TARGET = 40


class Evaluator:
    """Works out one solved plan under each model of a search.

    A plan that never changes is worked by formula. One that changes is worked in stages, a year at a time,
    unless that would be inexact and our own engine can run the model instead.
    """

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self.calculator = FactorCalculator(plan)
        self._stages = _StageRunner(self.calculator)
        self._engine_budget = WorkBudget(_ENGINE_BUDGET)
        changes_on_anniversaries = all(change.after % 1 == 0 for change in plan.changes)
        self._suits_stages = changes_on_anniversaries and plan.term < _MAX_STAGED_YEARS // 3

    def compute_figures(self, model: Model) -> Figures:
        """Return the plan's figures under `model`. If it has none, return {} or raise ArithmeticError."""
        try:
            if not is_staged(self._plan):
                return self._compute_by_formula(model)
            # A model that is also a plan of ours gets a link, so its figures must be exactly the engine's.
            if not self._is_exact_in_stages(model):
                plan = try_build_plan(model, self._plan._replace(in_cents=False))
                if plan:
                    return self._compute_by_engine(plan)
            return self._compute_in_stages(model)
        except NoSolution:
            return {}

    def _is_exact_in_stages(self, model: Model) -> bool:
        return (
            self._suits_stages
            and model.compounding != Compounding.NEVER
            and model.lump_delay % 1 == 0
            and model.stage_delay % 1 == 0
        )

    def _compute_by_formula(self, model: Model) -> Figures:
        """Solve pv × factors.lump + pmt × factors.payments = target for the plan's unknown."""
        plan = self._plan
        factors = self.calculator.compute_term_factors(model)
        target = self._compute_target(model)
        pv = plan.pv
        pmt = plan.pmt
        figures = {BALANCE: pv * factors.lump + pmt * factors.payments}
        match plan.solve:
            case Unknown.FV:
                target = figures[BALANCE]
                self._complete_future_value(model, figures)
            case Unknown.PV:
                pv = (target - pmt * factors.payments) / factors.lump
                figures[STARTING_AMOUNT] = pv
            case Unknown.PMT:
                pmt = (target - pv * factors.lump) / factors.payments
                figures[PAYMENT] = pmt
                if abs(pmt) < MAX_BALANCE:
                    total_paid = rounded(pmt, plan.places) * factors.paid
                    figures[TOTAL_FROM_ROUNDED_PAYMENT] = total_paid
                    figures[INTEREST_FROM_ROUNDED_PAYMENT] = target - pv - total_paid
            case Unknown.RATE:
                return figures | self._solve_rate(model, lambda at_rate: self._compute_miss(at_rate, target))
            case _:
                years = self._solve_years_by_formula(model)
                figures |= self._count_time(model, years)
                factors = self.calculator.compute_term_factors(model, years)
        figures[INTEREST] = target - pv - pmt * factors.paid
        if pmt:
            figures[TOTAL_PAID] = pmt * factors.paid
        return figures

    def _compute_miss(self, model: Model, target: Decimal, years: Decimal | None = None) -> Decimal:
        """Return how far the formula's balance is from `target`, after the model's term or after `years`."""
        plan = self._plan
        lump, payments, _ = self.calculator.compute_term_factors(model, years)
        miss = plan.pv * lump + plan.pmt * payments - target
        if years is None and plan.pv * plan.pmt < 0:
            # Once discounted, a loan's miss is nearly a straight line in the rate, which suits the secant.
            return miss / lump
        return miss

    def _solve_years_by_formula(self, model: Model) -> Decimal:
        def compute_miss(years: Decimal) -> Decimal:
            return self._compute_miss(model, self._compute_target_after(model, years), years)

        return _find_root(compute_miss, as_decimal(self._plan.term), limit=2 * self._plan.max_term)

    def _count_time(self, model: Model, years: Decimal) -> Figures:
        """Return the figures for reaching the target after exactly `years`."""
        if self._plan.pmt:
            return TIME_TO_TARGET.count_every_way(self._plan, years * model.frequency, model.frequency)
        return {TIME_TO_TARGET.years: years, TIME_TO_TARGET.periods: years * max(model.compounding, 1)}

    def _compute_in_stages(self, model: Model) -> Figures:
        plan = self._plan
        target = self._compute_target(model)
        totals = compute_totals(plan, self._stages.run_to_end(model, plan))
        if plan.solve is Unknown.FV:
            self._complete_future_value(model, totals)
            return totals

        def compute_miss(at_rate: Model) -> Decimal:
            return self._stages.run_to_end(at_rate, plan).balance - target

        figures = {BALANCE: totals[BALANCE]}
        if plan.solve is Unknown.RATE:
            return figures | self._solve_rate(model, compute_miss)
        our_amount = plan.solved_amount
        if our_amount is not None:
            return figures | self._solve_amount_in_stages(model, our_amount, totals, target)

        # Leave ample room for the model to take longer than we do.
        longer = model._replace(term=Fraction(min(int(2 * plan.term) + 10, _MAX_STAGED_YEARS)))
        reached = self._stages.try_run_to_target(
            longer, plan, lambda years: self._compute_target_after(model, years)
        )
        if not reached:
            return {}
        figures[INTEREST] = compute_totals(plan, reached.position)[INTEREST]
        return figures | TIME_TO_TARGET.count_every_way(plan, reached.periods, model.frequency)

    def _solve_amount_in_stages(
        self, model: Model, our_amount: Decimal, totals: Figures, target: Decimal
    ) -> Figures:
        """Return the amount that reaches `target`, and its interest. `totals` is what our amount gives.

        The balance is linear in the amount, so one more run is enough. Its amount has the same sign as ours,
        because a model may time withdrawals differently from deposits.
        """
        plan = self._plan
        step = our_amount or ONE
        stepped_plan = plan.with_solved_amount(our_amount + step)
        stepped = compute_totals(plan, self._stages.run_to_end(model, stepped_plan))
        steps = (target - totals[BALANCE]) / (stepped[BALANCE] - totals[BALANCE])
        return {
            ANSWER_FIGURES[plan.solve]: our_amount + steps * step,
            INTEREST: totals[INTEREST] + steps * (stepped[INTEREST] - totals[INTEREST]),
        }

    def _compute_by_engine(self, plan: Plan) -> Figures:
        """Return the figures that our own engine gives for `plan`, or {} if that is too much work."""
        work = estimate_work(plan) + _ENGINE_SETUP_COST
        if work > _MAX_ENGINE_RUN:
            return {}
        self._engine_budget.spend(work)
        with_our_answer = try_project_outcome(plan.as_projection()._replace(stop_at_zero=False))
        solved = with_our_answer if plan.solve is Unknown.FV else try_project_outcome(plan)
        if not solved or not with_our_answer:
            return {}
        figures = collect_figures(solved, next(with_our_answer.account.crossings(), None))
        figures[BALANCE] = with_our_answer.account.closing.balance
        return figures

    def _solve_rate(self, model: Model, compute_miss: Callable[[Model], Decimal]) -> Figures:
        """Return the rate, for a year and for a period, at which the model misses the target by nothing."""
        rate = _find_root(
            lambda rate: compute_miss(model._replace(rate=rate)), self._plan.rate, limit=_MAX_SOLVED_RATE
        )
        figures = {RATE: rate * 100}
        for per_year in (model.frequency, model.compounding):
            if per_year in PERIOD_RATES:
                figures[PERIOD_RATES[per_year]] = rate * 100 / per_year
        return figures

    def _complete_future_value(self, model: Model, figures: Figures) -> None:
        """Add to `figures` the time at which the money runs out, and the balance in today's money."""
        plan = self._plan
        balance = figures[BALANCE]
        runs_out = balance <= 0 <= plan.pv
        if runs_out and model.term <= _MAX_STAGED_YEARS and model.compounding != Compounding.NEVER:
            reached = self._stages.try_run_to_target(model, plan, lambda years: ZERO)
            if reached:
                figures |= TIME_TO_RUN_OUT.count_every_way(plan, reached.periods, model.frequency)
        if plan.inflation:
            figures[REAL_BALANCE] = balance / self.calculator.compute_deflator(model)
        if model.grows_in_todays_money:
            # Such a tool never has a balance in future money.
            del figures[BALANCE]

    def _compute_target(self, model: Model) -> Decimal:
        """Return the balance to reach at the end of the plan's term."""
        if model.target_is_real:
            return self._plan.fv * self.calculator.compute_deflator(model)
        return self._plan.fv

    def _compute_target_after(self, model: Model, years: Decimal) -> Decimal:
        """Return the balance to reach after `years`, for a plan whose term is the unknown."""
        if model.target_is_real:
            return self._plan.fv * (ONE + self._plan.inflation) ** years
        return self._plan.fv


def _find_root(compute_miss: Callable[[Decimal], Decimal], our_answer: Decimal, limit: int) -> Decimal:
    """Return where `compute_miss` is zero, or raise ArithmeticError if that is not found within ±`limit`.

    This is the secant method. It starts from our own answer, which another convention seldom moves far.
    """
    previous = our_answer
    previous_miss = compute_miss(previous)
    guess = our_answer * Decimal("1.01") + Decimal("1e-4")
    for _ in range(_MAX_SECANT_STEPS):
        miss = compute_miss(guess)
        correction = miss * (guess - previous) / (miss - previous_miss)
        previous = guess
        previous_miss = miss
        guess -= correction
        if abs(guess - previous) < _SECANT_TOLERANCE:
            return guess
        if abs(guess) > limit:
            break
    raise ArithmeticError


class _Piece(NamedTuple):
    """A stretch of at most a year, with one payment and one rate. Times are in payment periods."""

    start: int
    length: Fraction | int
    lump: Decimal  # paid at its start
    rate: Decimal | None  # None for the plan's opening rate
    payment: Decimal  # before any rise
    is_real: bool  # whether the payment is in today's money
    years_since_payment_began: int


class _TargetReached(NamedTuple):
    """The moment at which a balance first reaches its target."""

    periods: Decimal  # with the formula's fraction of the last period
    position: Position  # at the end of that period


class _StageRunner:
    """Runs a plan that changes: a year at a time, with a break wherever something changes.

    Its methods raise ArithmeticError for a model that they cannot run, or once the search's budget is spent.
    """

    def __init__(self, calculator: FactorCalculator) -> None:
        self._calculator = calculator
        self._budget = WorkBudget(_STAGES_BUDGET)
        self._split_cached = cache(self._split)

    def run_to_end(self, model: Model, plan: Plan) -> Position:
        """Return the position at the end of the model's term, after any tax that is due then."""
        walk = _Walk(model, plan, self._calculator)
        for piece in self._get_pieces(model, plan):
            walk.enter(piece)
            walk.advance(piece.length)
        balance, paid_in, taken_out = walk.position
        if model.tax_method is TaxMethod.GAIN_AT_END:
            balance -= model.tax * (balance - plan.pv - paid_in + taken_out)
        elif model.tax_method is TaxMethod.BALANCE_AT_END:
            balance -= model.tax * balance
        return Position(balance, paid_in, taken_out)

    def try_run_to_target(
        self, model: Model, plan: Plan, target_after: Callable[[Decimal], Decimal]
    ) -> _TargetReached | None:
        """Return when the balance first reaches `target_after(years)`, or None if not within the term."""
        self._budget.spend(_COST_TO_FIND_A_TARGET)
        walk = _Walk(model, plan, self._calculator)
        # 1 if the balance starts above the target, −1 if below, and 0 until it has moved away from it.
        side = sign(plan.pv - target_after(ZERO))

        def excess(periods: int) -> Decimal:
            """Return the balance less the target, so many periods into the current piece."""
            lumps, pot, _ = walk.look_ahead(periods)
            return lumps + pot - target_after(Decimal(walk.piece.start + periods) / model.frequency)

        def is_reached(periods: int) -> bool:
            return side * excess(periods) <= 0

        for piece in self._get_pieces(model, plan):
            walk.enter(piece)
            whole_periods = int(piece.length)
            if not side:
                side = sign(excess(whole_periods))
            if side and piece.lump and is_reached(0):
                return _TargetReached(Decimal(piece.start), walk.position)
            if side and whole_periods and is_reached(whole_periods):
                periods = bisect_left(range(whole_periods + 1), True, lo=1, key=is_reached)
                one_period, _ = walk.get_factors(1)
                fraction = fraction_of_period_to_zero(excess(periods - 1), excess(periods), one_period.pot)
                walk.advance(periods)
                return _TargetReached(piece.start + periods - 1 + fraction, walk.position)
            walk.advance(piece.length)
        return None

    def _get_pieces(self, model: Model, plan: Plan) -> list[_Piece]:
        """Return the plan's pieces under `model`, and pay for walking through them."""
        if model.term > _MAX_STAGED_YEARS or model.compounding == Compounding.NEVER:
            raise ArithmeticError
        pieces = self._split_cached(plan, model.frequency, model.term, model.lump_delay, model.stage_delay)
        self._budget.spend(len(pieces) + _COST_TO_START_A_STAGE * (1 + len(plan.changes)))
        return pieces

    def _split(
        self, plan: Plan, frequency: int, term: Fraction, lump_delay: Fraction, stage_delay: Fraction
    ) -> list[_Piece]:
        """Split the plan, given only the fields of a model that affect its dates, so that models share it."""
        self._budget.spend(
            _COST_TO_SPLIT_A_YEAR * ceil(term) + _COST_TO_SPLIT_AT_A_CHANGE * len(plan.changes)
        )
        changes = delay_changes(plan, lump_delay, stage_delay)
        return _split_into_pieces(plan._replace(frequency=frequency, term=term, changes=changes))


class _Walk:
    """One pass through a plan's pieces.

    The lump sums and the pot of payments are kept apart, since a model may give them different rates.
    """

    piece: _Piece  # the one most recently entered

    def __init__(self, model: Model, plan: Plan, calculator: FactorCalculator) -> None:
        self._model = model
        self._inflation = plan.inflation
        self._calculator = calculator
        self._lumps = plan.pv
        self._pot = ZERO
        self._flows = Position(ZERO, ZERO, ZERO)  # the totals paid in and taken out
        self._factors: dict[tuple[object, ...], tuple[YearFactors, Decimal]] = {}

    @property
    def position(self) -> Position:
        return self._flows._replace(balance=self._lumps + self._pot)

    def enter(self, piece: _Piece) -> None:
        """Start on `piece`, and add its lump sum."""
        self.piece = piece
        if piece.lump:
            self._lumps += piece.lump
            self._flows = self._flows.after_amount(piece.lump)

    def advance(self, periods: Fraction | int) -> None:
        """Move so many periods into the current piece. Call it once for each piece."""
        self._lumps, self._pot, paid = self.look_ahead(periods)
        self._flows = self._flows.after_amount(paid)

    def look_ahead(self, periods: Fraction | int) -> tuple[Decimal, Decimal, Decimal]:
        """Return the lump sums, the pot, and the sum of this piece's payments, so many periods into it."""
        if not periods:
            return self._lumps, self._pot, ZERO
        model = self._model
        piece = self.piece
        factors, yearly_rise = self.get_factors(periods)
        if piece.is_real and model.inflates_from_today:
            rises = piece.start // model.frequency
        else:
            rises = piece.years_since_payment_began
        if model.rise_method is RiseMethod.FROM_THE_FIRST_YEAR:
            rises += 1
        payment = piece.payment * model.payment_scale * yearly_rise**rises
        pot = self._pot * factors.pot + payment * factors.payments
        return self._lumps * factors.lump, pot, payment * factors.paid

    def get_factors(self, periods: Fraction | int) -> tuple[YearFactors, Decimal]:
        """Return the growth over so many periods of this piece, and its payment's yearly rise factor."""
        model = self._model
        piece = self.piece
        special_timing = model.withdrawal_timing if piece.payment < 0 else None
        key = (piece.rate, special_timing, piece.is_real, periods)
        if key not in self._factors:
            piece_model = model._replace(
                rate=model.rate if piece.rate is None else piece.rate * model.later_rate_scale,
                timing=special_timing or model.timing,
                growth=self._inflation if piece.is_real else model.growth,
            )
            self._factors[key] = self._calculator.compute_year_factors(
                piece_model, periods.numerator, periods.denominator * model.frequency
            )
        return self._factors[key]


def _split_into_pieces(plan: Plan) -> list[_Piece]:
    """Return the plan's pieces in order. Anything that falls between two payment dates waits for the later.

    The last piece has no length, and holds the lump sums that fall at the very end.
    """
    per_year = plan.frequency
    end = plan.term * per_year
    payment_changes = _index_changes_by_period(plan, ChangeKind.PAYMENT)
    rate_changes = _index_changes_by_period(plan, ChangeKind.RATE)
    lumps = _sum_lumps_by_period(plan)

    breaks = {*rate_changes, *lumps}
    # A payment rises on each anniversary of its start.
    for first_period in (0, *payment_changes):
        breaks.update(range(first_period, ceil(end), per_year))
    starts = sorted(start for start in breaks if start < end)
    stops = [*map(Fraction, starts[1:]), end]

    pieces = []
    rate = None
    payment = plan.pmt
    payment_start = 0
    is_real = False
    for start, stop in zip(starts, stops, strict=False):
        if start in payment_changes:
            payment = payment_changes[start].amount
            payment_start = start
            is_real = payment_changes[start].is_real
        if start in rate_changes:
            rate = rate_changes[start].amount
        # A whole length is kept as an int, which is much quicker to work with than a Fraction.
        length = int(stop) - start if stop.denominator == 1 else stop - start
        years = (start - payment_start) // per_year
        pieces.append(_Piece(start, length, lumps.pop(start, ZERO), rate, payment, is_real, years))

    final_lump = sum(lumps.values(), ZERO)
    pieces.append(_Piece(ceil(end), 0, final_lump, rate, ZERO, is_real=False, years_since_payment_began=0))
    return pieces


def _index_changes_by_period(plan: Plan, kind: ChangeKind) -> dict[int, Change]:
    """Return the changes of one kind, by the payment period at which each takes effect."""
    changes = (change for change in plan.changes_in_term if change.kind is kind)
    return {ceil(change.after * plan.frequency): change for change in changes}


def _sum_lumps_by_period(plan: Plan) -> dict[int, Decimal]:
    """Return the one-off and yearly amounts, by the first payment date on or after each."""
    timeline = Timeline(plan)
    lumps: dict[int, Decimal] = defaultdict(Decimal)
    for stream in timeline.streams:
        if stream.is_regular:
            continue
        for index in range(stream.length):
            period = -(-stream.tick_at(index) // timeline.ticks_per_period)  # rounded up
            lumps[period] += stream.amount_at(index)
    return lumps
