"""A result's figures in words, which is what the templates are given."""

from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ....finance.arithmetic import ONE, rounded
from ....finance.retirement.plan import Change, Plan
from ....finance.retirement.result import Result
from ....report.formatting import Writer

RULE_SHARE = Decimal("0.04")


class AgeWriter(Writer):
    def __init__(self, plan: Plan) -> None:
        super().__init__(plan.locale, plan.currency)

    def age(self, months: int) -> str:
        """“67”, or “58 years 4 months”."""
        return self.duration(Fraction(months, 12)) if months % 12 else str(months // 12)

    def short_age(self, months: int) -> str:
        return f"{months // 12}y\N{NO-BREAK SPACE}{months % 12}m" if months % 12 else str(months // 12)


class ToldChange(NamedTuple):
    kind: str
    amount: str
    at: str  # empty if it is now, or has already begun
    to: str  # empty if it runs to the end
    is_real: bool


class Told:
    """Amounts are in today's money."""

    def __init__(self, result: Result) -> None:
        plan, write = result.plan, AgeWriter(result.plan)
        self.result, self.plan, self.write = result, plan, write
        self.question, self.is_retired = plan.question, not plan.working_months
        self.retire, self.until = write.age(max(plan.retire, plan.age)), write.age(plan.until)
        self.end = write.age(plan.age + result.last_month)
        self.retirement = write.duration(Fraction(plan.months - plan.working_months, 12))
        self.when = "now" if self.is_retired else f"at {self.retire}"
        self.savings, self.spending = write.brief(plan.savings), write.brief(plan.spending)
        self.saving, self.matched = write.brief(plan.own_saving), write.brief(plan.matched)
        self.rise = write.typed_percent(plan.rise)
        self.leave, self.left = write.brief(plan.leave), write.brief(result.left.today)
        self.changes = [change for change in plan.changes if change.amount and plan.months_of(change)]
        self.has_income = any(not change.is_outgoing for change in self.changes)

    @property
    def spare(self) -> Decimal | None:
        """At retirement, and negative for a gap. None if the money runs out by then."""
        pot = self.result.at_retirement
        return pot.today - self.result.needed.today if pot else None

    @property
    def short_of_leave(self) -> str:
        """Empty if it is less than a cent."""
        gap = rounded(self.plan.leave, self.plan.places) - self.result.left.today
        return self.write.brief(gap) if gap else ""

    @property
    def real_return(self) -> str:
        """In retirement."""
        return self.write.percent((ONE + self.plan.later_rate) / (ONE + self.plan.inflation) - ONE, 1)

    def age_after(self, month: int) -> str:
        return self.write.age(self.plan.age + month)

    def change(self, change: Change) -> ToldChange:
        plan, write = self.plan, self.write
        at = write.age(change.at) if change.at is not None and change.at > plan.age else ""
        to = write.age(change.to) if change.to is not None and change.to < plan.until else ""
        return ToldChange(change.kind, write.brief(change.amount), at, to, change.is_real)


def four_percent_pot(plan: Plan) -> Decimal:
    """What the 4% rule says that the spending needs, in today's money."""
    return plan.spending * 12 / RULE_SHARE
