"""Query in, result or messages out. Every route starts here."""

from dataclasses import dataclass
from functools import cached_property
from typing import Generic

from .finance.arithmetic import precise
from .finance.projection import Result, project
from .finance.refusal import Refusal
from .finance.schedule import Schedule
from .inputs.link import query_of
from .inputs.query import AnyForm, Parameters, Unused, fill
from .inputs.refusals import refusal_errors


@dataclass(frozen=True)
class Calculation:
    """A result, and how the link asks to see it."""

    result: Result
    by_period: bool
    page: int
    unused: Unused

    @cached_property
    def schedule(self) -> Schedule:
        return Schedule(self.result.account, by_period=self.by_period)

    @cached_property
    def query(self) -> str:
        return query_of(self.result.plan, by_period=self.by_period)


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
            return Attempt(form, None, errors)
        plan = form.plan()
        try:
            result = project(plan)
        except Refusal as refusal:
            return Attempt(form, None, refusal_errors(refusal.reason, plan))
        by_period = form.schedule.data == "period"
        return Attempt(form, Calculation(result, by_period, int(form.page.data or 1), unused), {})
