"""Query in, result or messages out. Every route starts here."""

from dataclasses import dataclass
from functools import cached_property
from typing import Generic

from .finance.arithmetic import precise
from .finance.outcome import Outcome
from .finance.plan import Plan
from .finance.projection import Result
from .finance.refusal import Refusal
from .finance.schedule import Schedule
from .inputs.doubts import Doubt, doubts_in
from .inputs.everyday import everyday_result, if_rounded, show_everyday_choices
from .inputs.extras import extra_problems, with_extras
from .inputs.form import PlanForm
from .inputs.link import query_of
from .inputs.meaning import plan_in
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
        plan = plan_in(form)
        if errors := extra_problems(form, plan):
            return _refused(form, errors)
        try:
            result, if_stopped = everyday_result(form, with_extras(form, plan))
        except Refusal as refusal:
            return _refused(form, refusal_errors(refusal.reason, plan))
        calculation = Calculation(
            result,
            by_period=form.schedule.data == "period",
            page=int(form.page.data or 1),
            unused=unused,
            doubts=list(doubts_in(form)),
            if_stopped=if_stopped,
            if_rounded=if_rounded(form, result),
        )
        return Attempt(form, calculation, {})


def _refused(form: AnyForm, errors: dict[str, str]) -> Attempt[AnyForm]:
    show_everyday_choices(form)
    return Attempt(form, None, errors)


def canonical(result: Result, *, by_period: bool = False) -> str:
    return query_of(
        result.plan._replace(stop_at_zero=result.any_stops and not _stops_anyway(result.plan)),
        by_period=by_period,
    )


def _stops_anyway(plan: Plan) -> bool:
    return plan._replace(stop_at_zero=False).stops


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
