"""The answer: its figure, the sentence that restates the plan, and the split."""

from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from ....finance.ending import How
from ....finance.future_value.plan import Plan, Solve
from ....finance.future_value.result import Result
from ....report.report import Answer, Bar, Part, balanced_bars
from ....report.sentences import Wording
from .told import Flow, Moment, Rate, flow_of, later_changes, moment_of, period_of, rate_of, writer_for

# Each has the macros `label`, `sentence` and `last`.
ENDINGS = {how: Wording(f"future_value/endings/{how}.txt") for how in How}


class Told:
    """What the endings' templates are given. A label needs little of it, so parts wait to be asked for."""

    def __init__(self, result: Result) -> None:
        self._result, self._plan, self._write = result, result.plan, writer_for(result.plan)
        self.question, self.in_advance, self.has_target = (
            result.plan.solve,
            result.plan.in_advance,
            bool(result.plan.fv),
        )
        self.period, self.falls_short = period_of(result.plan), result.falls_short
        # −1 where it is owed, and 0 for nothing.
        self.start_way, self.balance_way = (
            int(it.compare(0)) for it in (result.present_value, result.future_value)
        )

    @property
    def start(self) -> str:
        return self._write.brief(self._result.present_value)

    @property
    def balance(self) -> str:
        write = self._write.size if self.question in (Solve.FV, Solve.TIME) else self._write.brief
        return write(self._result.future_value)

    @property
    def end(self) -> Moment:
        return moment_of(self._plan, self._result.ending.time)

    @property
    def rate(self) -> Rate:
        return rate_of(self._result)

    @cached_property
    def payment(self) -> Flow | None:
        """The one that the plan starts with."""
        first = self._result.account.timeline.first_payments
        return (
            flow_of(self._result, first.change) if first and first.first <= self._result.account.end else None
        )

    @cached_property
    def changes(self) -> list[str]:
        """The kinds of those that come later."""
        return [change.kind for change in later_changes(self._result)]

    @cached_property
    def unknown(self) -> tuple[Flow, Moment] | None:
        """The change that is solved for."""
        if not (change := self._plan.unknown_change):
            return None
        return flow_of(self._result, self._plan.changes.index(change)), moment_of(self._plan, change.after)


def answer_to(result: Result, *, with_sentence: bool = True) -> Answer:
    say, told, write = ENDINGS[result.ending.how], Told(result), writer_for(result.plan)
    if result.plan.solve is not Solve.FV:
        figure = solved_figure(result.plan)
    else:
        figure = write.duration(result.ending.time) if result.ending.is_at_zero else told.balance
    return Answer(say.label(told), figure, say.sentence(told) if with_sentence else "", result.falls_short)


def solved_figure(plan: Plan) -> str:
    """The value that a solved plan was missing. Its label says which way an amount goes."""
    write = writer_for(plan)
    if plan.solved_amount is not None:
        return write.size(plan.solved_amount)
    return write.percent(plan.rate, 4) if plan.solve is Solve.RATE else write.duration(plan.term)


def answer_value(result: Result) -> Decimal | Fraction:
    """What the answer's figure stands for, so that two answers can be subtracted."""
    plan = result.plan
    if plan.solve is Solve.FV:
        return result.ending.time if result.ending.is_at_zero else abs(result.future_value)
    if result.solved_amount is not None:
        return abs(result.solved_amount)
    return plan.rate if plan.solve is Solve.RATE else plan.term


def bars_of(result: Result) -> list[Bar]:
    start, end, interest = result.present_value, result.future_value, result.interest
    is_loss = any(rates.net < 0 for rates in result.account.stage_rates)
    flows = [
        Part("start", "Start" if start > 0 else "Owed at the start", start),
        Part("paid", "Paid in", result.paid_in),
        Part("out", "Taken out", -result.taken_out),
        Part(
            "interest",
            "Interest" if interest > 0 else "Negative interest" if is_loss else "Interest charged",
            interest,
        ),
        Part("end", "Left at the end" if end > 0 else "Owed at the end", -end),
    ]
    return balanced_bars(flows, writer_for(result.plan))
