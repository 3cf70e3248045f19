"""The plan's question answered under any model. The balance is that of our answer, run the model's way."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction

from ....explain.subject import Figures, Ration
from ....finance.arithmetic import ONE, ZERO, as_decimal, rounded
from ....finance.future_value.plan import MOST_WORK, Plan, Refusal, Solve, work_for
from ....finance.future_value.result import answered
from ....finance.limits import MAX_BALANCE, NEVER
from .arithmetic import Arithmetic
from .figures import (
    BALANCE,
    INTEREST,
    INTEREST_BY_PAYMENT,
    PAYMENT,
    PERIOD_RATE,
    RATE,
    REAL,
    START,
    TO_RUNNING_OUT,
    TO_TARGET,
    TOTAL,
    TOTAL_BY_PAYMENT,
    answer_of,
    figures_of_ours,
    totals_of,
)
from .model import Model, is_staged, plan_of
from .stages import LONGEST, Stages

_SECANT_STEPS = 14
_SETTLED = Decimal("1e-13")
# Of our own engine, in the steps that `work_for` counts.
_SETTING_UP, _MOST_ENGINE_WORK = 150, MOST_WORK // 2


class Answers:
    def __init__(self, plan: Plan) -> None:
        """For a solved plan."""
        self.plan, self.arithmetic = plan, Arithmetic(plan)
        self._stages, self._engine_ration = Stages(self.arithmetic), Ration(_MOST_ENGINE_WORK)
        # A walk by years is exact only for these. A model that is a plan of ours must be exact.
        self._is_walked_exactly = plan.term < LONGEST // 3 and all(it.after % 1 == 0 for it in plan.changes)

    def figures_under(self, model: Model) -> Figures:
        try:
            if not is_staged(self.plan):
                return self._level(model)
            if (
                self._is_walked_exactly
                and model.compounding != NEVER
                and not (model.lumps_later % 1 or model.stages_later % 1)
            ):
                return self._staged(model)
            return self._by_engine(model)
        except Refusal:
            return {}

    def _by_engine(self, model: Model) -> Figures:
        if not (plan := plan_of(model, self.plan._replace(in_cents=False))):
            return self._staged(model)
        if (work := work_for(plan) + _SETTING_UP) > _MOST_ENGINE_WORK // 2:
            return {}
        self._engine_ration.spend(work)
        run = answered(plan.as_run()._replace(stop_at_zero=False))
        outcome = run if plan.solve is Solve.FV else answered(plan)
        if not (outcome and run):
            return {}
        return figures_of_ours(outcome, next(run.account.crossings(), None)) | {
            BALANCE: run.account.closing.balance
        }

    def _target(self, model: Model) -> Decimal:
        return self.plan.fv * self.arithmetic.prices(model) if model.target_is_real else self.plan.fv

    def _target_after(self, model: Model, years: Decimal) -> Decimal:
        return self.plan.fv * (ONE + self.plan.inflation) ** years if model.target_is_real else self.plan.fv

    def _as_shown(self, model: Model, figures: Figures) -> Figures:
        """Adds today's money and the time at which it runs out to a plain future value."""
        plan, balance = self.plan, figures[BALANCE]
        can_run_out = balance <= 0 <= plan.pv and model.term <= LONGEST and model.compounding != NEVER
        if can_run_out and (reached := self._stages.reaching(model, plan, lambda years: ZERO)):
            figures |= TO_RUNNING_OUT.theirs(plan, reached.periods, model.frequency)
        if plan.inflation:
            figures[REAL] = balance / self.arithmetic.prices(model)
        if model.grows_in_todays_money:
            del figures[BALANCE]
        return figures

    def _level(self, model: Model) -> Figures:
        plan, factors, target = self.plan, self.arithmetic.factors(model), self._target(model)
        pv, pmt = plan.pv, plan.pmt
        figures = {BALANCE: pv * factors.lump + pmt * factors.payments}
        match plan.solve:
            case Solve.FV:
                target = figures[BALANCE]
                figures = self._as_shown(model, figures)
            case Solve.PV:
                pv = figures[START] = (target - pmt * factors.payments) / factors.lump
            case Solve.PMT:
                pmt = figures[PAYMENT] = (target - pv * factors.lump) / factors.payments
                if abs(pmt) < MAX_BALANCE:
                    total = figures[TOTAL_BY_PAYMENT] = rounded(pmt, plan.places) * factors.total
                    figures[INTEREST_BY_PAYMENT] = target - pv - total
            case Solve.RATE:
                return figures | self._rates(model, lambda it: self._level_miss(it, target))
            case _:
                years = _root_near(
                    lambda it: self._level_miss(model, self._target_after(model, it), it),
                    as_decimal(plan.term),
                    highest=2 * plan.max_term,
                )
                per_year = model.frequency if pmt else max(model.compounding, 1)
                exact = {TO_TARGET.years: years, TO_TARGET.periods: years * per_year}
                figures |= TO_TARGET.theirs(plan, years * per_year, per_year) if pmt else exact
                factors = self.arithmetic.factors(model, years)
        figures[INTEREST] = target - pv - pmt * factors.total
        return figures | ({TOTAL: pmt * factors.total} if pmt else {})

    def _level_miss(self, model: Model, target: Decimal, years: Decimal | None = None) -> Decimal:
        plan, (lump, payments, _) = self.plan, self.arithmetic.factors(model, years)
        # Discounted, the miss on a loan is nearly a straight line in the rate.
        is_discounted = years is None and plan.pv * plan.pmt < 0
        return (plan.pv * lump + plan.pmt * payments - target) / (lump if is_discounted else ONE)

    def _rates(self, model: Model, miss: Callable[[Model], Decimal]) -> Figures:
        rate = _root_near(lambda it: miss(model._replace(rate=it)), self.plan.rate)
        return {RATE: rate * 100, PERIOD_RATE: rate * 100 / model.frequency}

    def _staged(self, model: Model) -> Figures:
        plan, stages, target = self.plan, self._stages, self._target(model)
        figures = totals_of(plan, stages.closing(model, plan))
        if plan.solve is Solve.FV:
            return self._as_shown(model, figures)
        found = {BALANCE: figures[BALANCE]}
        if plan.solve is Solve.RATE:
            return found | self._rates(model, lambda it: stages.closing(it, plan).balance - target)
        if (ours := plan.solved_amount) is not None:
            # The balance is linear in the amount, and a second of the same sign is timed the same way.
            step = ours or ONE
            other = totals_of(plan, stages.closing(model, plan.with_solved_amount(ours + step)))
            steps = (target - figures[BALANCE]) / (other[BALANCE] - figures[BALANCE])
            interest = figures[INTEREST] + steps * (other[INTEREST] - figures[INTEREST])
            return found | {answer_of(plan): ours + steps * step, INTEREST: interest}
        longer = model._replace(term=Fraction(min(int(2 * plan.term) + 10, LONGEST)))
        if not (reached := stages.reaching(longer, plan, lambda years: self._target_after(model, years))):
            return {}
        found[INTEREST] = totals_of(plan, reached.position)[INTEREST]
        return found | TO_TARGET.theirs(plan, reached.periods, model.frequency)


def _root_near(miss: Callable[[Decimal], Decimal], ours: Decimal, highest: int = 100) -> Decimal:
    """By secants from our own answer, which another convention seldom moves far."""
    before, point = ours, ours * Decimal("1.01") + Decimal("1e-4")
    at_before = miss(before)
    for _ in range(_SECANT_STEPS):
        at_point = miss(point)
        before, at_before, point = (
            point,
            at_point,
            point - at_point * (point - before) / (at_point - at_before),
        )
        if abs(point - before) < _SETTLED:
            return point
        if abs(point) > highest:
            break
    raise ArithmeticError
