"""Ages and dates for the moments of a plan. They are labels: no figure depends on them."""

from decimal import Decimal
from fractions import Fraction
from math import floor
from typing import NamedTuple

from ..finance.plan import Month, Plan
from ..finance.schedule import Schedule
from ..inputs.lengths import MONTHS
from .figures import Writer


class Calendar(NamedTuple):
    start: Month | None
    age: Decimal | None

    def age_at(self, time: Fraction) -> int | None:
        return None if self.age is None else floor(Fraction(self.age) + time)

    def date_at(self, time: Fraction, *, short: bool = False) -> str:
        if not self.start:
            return ""
        years, month = divmod(self.start.month - 1 + floor(time * 12), 12)
        return f"{MONTHS[month][:3] if short else MONTHS[month]} {self.start.year + years}"

    def label(self, time: Fraction, *, short: bool = False) -> str:
        """“age 65, March 2057”, or as much of that as is known."""
        age = "" if self.age is None else f"age {self.age_at(time)}"
        return ", ".join(filter(None, (age, self.date_at(time, short=short))))


def calendar_of(plan: Plan) -> Calendar:
    return Calendar(plan.start, plan.age)


def when(plan: Plan, time: Fraction) -> str:
    """“at 65” on a birthday, if the age is known; otherwise “after 30 years”."""
    if not time:
        return "at the start"
    if plan.age is not None and (Fraction(plan.age) + time).denominator == 1:
        return f"at {calendar_of(plan).age_at(time)}"
    return f"after {Writer(plan).duration(time)}"


def row_label(schedule: Schedule, number: int) -> str:
    """The age and date at which a row ends, where they are known."""
    account, plan = schedule.account, schedule.account.plan
    if not plan.start and plan.age is None:
        return ""
    return calendar_of(plan).label(account.timeline.time(min(schedule.tick(number), account.end)), short=True)
