"""The “what if” tables, in the question's own unit. Each row is a plan one click away."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..finance.arithmetic import rounded
from ..finance.loans import new_rates, ways_to_pay_sooner
from ..finance.outcome import Outcome
from ..finance.plan import NEVER, Change, ChangeKind, Plan, Solve
from ..finance.projection import Result
from ..finance.what_if import what_if, work_for
from ..inputs.link import query_of
from ..words.answer import solved_figure
from ..words.figures import Writer
from ..words.labels import Labels, how_often, payment_period

_MOST_LOAN_WORK = 3000


class Alternative(NamedTuple):
    name: str
    query: str  # empty for the plan itself
    cells: list[str]


class Alternatives(NamedTuple):
    id: str
    caption: str
    headers: list[str]
    rows: list[Alternative]
    is_folded: bool = False


def alternatives_to(result: Result, labels: Labels) -> list[Alternatives]:
    tables = [*_loan_tables(result), *_Tables(result, labels).all()]
    return [table for table in tables if any(row.query for row in table.rows)]


def _link(outcome: Outcome) -> str:
    plan = outcome.plan
    return query_of(plan._replace(stop_at_zero=bool(outcome.account.stop)) if plan.stop_at_zero else plan)


def _loan_tables(result: Result) -> Iterator[Alternatives]:
    plan, write = result.plan, Writer(result.plan)
    if plan.pv >= 0 or work_for(plan.as_run()) > _MOST_LOAN_WORK:
        return

    def name(change: Change) -> str:
        if change.kind is ChangeKind.PAYMENT:
            return f"{write.brief(change.amount - result.payment)} more each {payment_period(plan)}"
        if change.kind is ChangeKind.ONCE:
            return f"A lump sum of {write.brief(change.amount)} after a {plan.unit}"
        return "One more payment each year"

    last = result.account.emptied_by.time if result.account.emptied_by else result.outcome.lasts
    rows = []
    for change, it in ways_to_pay_sooner(result):
        sooner = write.duration(last - it.lasts) if last > it.lasts else "none"
        rows.append(Alternative(name(change), _link(it), [sooner, write.size(it.interest - result.interest)]))
    yield Alternatives("sooner", "Pay it off sooner", ["If you add", "Time saved", "Interest saved"], rows)

    rows = []
    for it in new_rates(result):
        rate, payment = it.plan.changes
        label = f"{write.percent(rate.amount)} after {write.duration(rate.after)}"
        rows.append(Alternative(label, _link(it), [write.size(payment.amount), write.size(it.interest)]))
    yield Alternatives("new-rate", "If the rate changes", ["Rate", "New payment", "Total interest"], rows)


class _Tables:
    def __init__(self, result: Result, labels: Labels) -> None:
        self.result, self.plan, self.labels, self.write = result, result.plan, labels, Writer(result.plan)
        self.is_timed = self.plan.solve is Solve.TIME or (self.plan.solve is Solve.FV and bool(result.stop))

    def all(self) -> Iterator[Alternatives]:
        write, changed = self.write, what_if(self.result)
        others = [
            *self._rows(changed.terms, lambda plan: f"Over {write.duration(plan.term)}"),
            *self._rows(changed.payments, self._payment),
        ]
        rates = self._rows(changed.rates, self._rate) or self._rows(
            [self.result.outcome], self._payment_or_term
        )
        yield Alternatives(
            "other-plans", "The same question, with one thing changed", self._headers("Plan"), rates + others
        )
        rows = self._rows(changed.compoundings, lambda plan: how_often(plan.compounding))
        for row, it in zip(rows, changed.compoundings, strict=True):
            row.cells.append(
                "none" if it.plan.compounding == NEVER else write.percent(it.account.rates.effective)
            )
        caption, headers = (
            "If interest is added more or less often",
            [*self._headers("Added"), "Effective rate"],
        )
        yield Alternatives("compoundings", caption, headers, rows, is_folded=True)

    def _rate(self, plan: Plan) -> str:
        moves_all = plan.rate != self.plan.rate and any(it.kind is ChangeKind.RATE for it in plan.changes)
        return f"At {self.write.typed_percent(plan.rate)}" + (", later rates likewise" if moves_all else "")

    def _payment(self, plan: Plan) -> str:
        verb = "Taking out" if plan.pmt < 0 else "Repaying" if self.labels.is_debt else "Paying in"
        return f"{verb} {self.write.brief(plan.pmt)} a {payment_period(plan)}"

    def _payment_or_term(self, plan: Plan) -> str:
        return self._payment(plan) if plan.solve is Solve.TIME else f"Over {self.write.duration(plan.term)}"

    def _headers(self, first: str) -> list[str]:
        answers = {
            Solve.PV: "Present value",
            Solve.PMT: "Payment",
            Solve.AMOUNT: "Amount",
            Solve.RATE: "Rate",
        }
        answer = (
            "Time" if self.is_timed else answers.get(self.plan.solve, f"{self.labels.balance} at the end")
        )
        return [
            first,
            answer,
            "Total interest" if self.labels.is_debt and self.plan.has_payments else "Change",
        ]

    def _rows(self, outcomes: list[Outcome], name: Callable[[Plan], str]) -> list[Alternative]:
        rows = []
        for outcome in outcomes:
            is_ours = outcome.account is self.result.account
            answer, change = self._cells(outcome)
            if self.labels.is_debt and self.plan.has_payments:
                change = self.write.money(-outcome.interest)
            elif is_ours:
                change = "Your plan"
            rows.append(Alternative(name(outcome.plan), "" if is_ours else _link(outcome), [answer, change]))
        return rows

    def _cells(self, outcome: Outcome) -> tuple[str, str]:
        """The answer, and how far it is from ours."""
        write, plan, ours = self.write, outcome.plan, self.plan
        if self.is_timed:
            if plan.solve is Solve.FV and not outcome.account.stop:
                return f"over {write.duration(plan.term)}", f"{write.whole(outcome.future_value)} left"
            theirs, mine = (
                (plan.term, ours.term)
                if plan.solve is Solve.TIME
                else (outcome.lasts, self.result.outcome.lasts)
            )
            extra = f"{'+' if theirs > mine else '−'}{write.duration(abs(theirs - mine))}"
            return write.duration(theirs), extra if theirs != mine else "same"
        if plan.solve is Solve.RATE:
            return solved_figure(plan), ("+" if plan.rate > ours.rate else "") + write.percent(
                plan.rate - ours.rate, 4
            )
        if plan.solved_amount is not None and self.result.solved_amount is not None:
            # Shown the way that our own answer goes, so one that goes the other way is negative.
            way = -1 if self.result.solved_amount < 0 else 1
            amount = way * rounded(plan.solved_amount, plan.places)
            return write.rounding(amount), write.change(amount - abs(self.result.solved_amount))
        value = self.labels.shown(outcome.future_value)
        change = write.change(value - self.labels.shown(self.result.future_value))
        if stop := outcome.account.stop:
            return f"{'runs out' if stop.runs_out else 'paid off'} after {write.duration(stop.time)}", change
        return write.money(value), change
