"""Query in, result or messages out. Every route starts here."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Generic

from .finance.arithmetic import precise
from .finance.outcome import Outcome, answered
from .finance.plan import Plan, Solve
from .finance.projection import Result, project
from .finance.refusal import Refusal
from .finance.schedule import Schedule
from .inputs.doubts import Doubt, doubts_in
from .inputs.form import PlanForm
from .inputs.link import query_of
from .inputs.query import AnyForm, Parameters, Unused, fill, is_tracker, parameters
from .inputs.refusals import refusal_errors
from .inputs.slots import SLOTS, Slots, read_slots, slot_queries


@dataclass(frozen=True)
class Calculation:
    """A result, and how the link asks to see it."""

    result: Result
    by_period: bool
    page: int
    unused: Unused
    doubts: list[Doubt]
    if_stopped: Result | None  # when the link carries on past zero, and stopping would differ
    if_rounded: Outcome | None  # when the link leaves a debt unrounded, and whole cents would differ

    @cached_property
    def schedule(self) -> Schedule:
        return Schedule(self.result.account, by_period=self.by_period)

    @cached_property
    def query(self) -> str:
        return canonical(self.result, by_period=self.by_period)


@dataclass(frozen=True)
class Attempt(Generic[AnyForm]):
    """The form as typed, with either a calculation or errors by parameter name."""

    form: AnyForm
    calculation: Calculation | None
    errors: dict[str, str]


def calculate(form_class: type[AnyForm], given: Parameters) -> Attempt[AnyForm]:
    with precise():
        form, unused = fill(form_class, given)
        if errors := form.problems():
            return _refused(form, errors)
        plan = form.plan()
        try:
            result, if_stopped = _with_everyday_rounding(form, plan)
        except Refusal as refusal:
            return _refused(form, refusal_errors(refusal.reason, plan))
        if_rounded = _if_rounded(form, result)
        by_period = form.schedule.data == "period"
        return Attempt(
            form,
            Calculation(
                result,
                by_period,
                int(form.page.data or 1),
                unused,
                list(doubts_in(form)),
                if_stopped,
                if_rounded,
            ),
            {},
        )


def _refused(form: AnyForm, errors: dict[str, str]) -> Attempt[AnyForm]:
    if not form.at_zero.typed:
        form.at_zero.show("stop")
    if not form.rounding.typed:
        form.rounding.show("auto")
    return Attempt(form, None, errors)


def canonical(result: Result, *, by_period: bool = False) -> str:
    return query_of(
        result.plan._replace(stop_at_zero=result.any_stops and not _stops_anyway(result.plan)),
        by_period=by_period,
    )


def _stops_anyway(plan: Plan) -> bool:
    return plan._replace(stop_at_zero=False).stops


def _is_debt(plan: Plan) -> bool:
    if plan.in_periods:
        return False
    solved = answered(plan) if plan.solve is Solve.PV else None
    return (solved.plan.pv if solved else plan.pv) < 0


def _with_everyday_rounding(form: PlanForm, plan: Plan) -> tuple[Result, Result | None]:
    """`auto` rounds a debt to cents wherever that can be done."""
    if form.rounding.data == "auto" and _is_debt(plan):
        with suppress(Refusal):
            return _with_everyday_ending(form, plan._replace(in_cents=True))
    return _with_everyday_ending(form, plan)


def _if_rounded(form: PlanForm, result: Result) -> Outcome | None:
    """The form shows `auto` wherever that gives what the link gives."""
    plan = result.plan
    is_debt = plan.pv < 0 and not plan.in_periods
    lender = answered(plan._replace(in_cents=True)) if is_debt and form.rounding.data == "exact" else None
    if lender and (lender.lasts, *lender[1:]) != (result.outcome.lasts, *result.outcome[1:]):
        return lender
    if not form.rounding.typed or (is_debt and plan.in_cents):
        form.rounding.show("auto")
    return None


def _with_everyday_ending(form: PlanForm, plan: Plan) -> tuple[Result, Result | None]:
    """A link that says nothing of zero carries on past it. Where that changes nothing, the form stops."""
    if plan.stop_at_zero or plan.stops or not plan.may_stop:
        if not form.at_zero.typed:
            form.at_zero.show("stop")
        return project(plan), None
    try:
        stopping = project(plan._replace(stop_at_zero=True))
    except Refusal:
        stopping = None
    if stopping and not stopping.any_stops and not form.at_zero.typed:
        form.at_zero.show("stop")
        return stopping, None
    return project(plan), stopping if stopping and stopping.any_stops else None


@dataclass(frozen=True)
class Plans:
    """A comparison's plans by letter: each has a result or errors, and is canonical if it has a result."""

    slots: Slots
    results: dict[str, Result]
    errors: dict[str, list[str]]
    unknown_names: list[str]


def calculate_each(given: Parameters) -> Plans:
    slots, results, errors = read_slots(given), {}, {}
    unknown = [name for name, _ in given if name not in SLOTS and not is_tracker(name)]
    for letter, query in slots.items():
        attempt = calculate(PlanForm, parameters(query))
        if len(slot_queries(given, letter)) > 1:
            errors[letter] = ["The link gives this plan twice, with different values. Edit it or remove it"]
        elif not (calculation := attempt.calculation):
            errors[letter] = list(attempt.errors.values())
        elif calculation.unused.was_empty:
            errors[letter] = ["The link holds no plan here. Edit it or remove it"]
        else:
            results[letter], slots[letter] = calculation.result, calculation.query
            unknown += calculation.unused.names
    return Plans(slots, results, errors, list(dict.fromkeys(unknown)))
