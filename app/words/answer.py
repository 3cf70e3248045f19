"""The headline, and the sentence that restates the plan."""

import re
from decimal import Decimal
from typing import NamedTuple

from ..finance.plan import Change, ChangeKind, Plan, Solve
from ..finance.projection import Result
from .calendar import calendar_of, when
from .changes import reached
from .figures import Writer, capitalised
from .labels import Labels, payment_period, rate_figure, rate_phrase


class Answer(NamedTuple):
    label: str
    figure: str
    sentence: str
    is_warning: bool

    @property
    def headline(self) -> str:
        joint = " " if self.label.endswith((" after", " lasts")) else ": "
        return f"{self.label}{joint}{self.figure}"


def answer_to(result: Result, labels: Labels) -> Answer:
    label, figure = _headline(result, labels.is_debt)
    return Answer(label, figure, _sentence(result, labels.is_debt), runs_out_early(result))


def runs_out_early(result: Result) -> bool:
    """A shortfall under 1% of one withdrawal comes from rounding the amounts, and is no cause for alarm."""
    stop, unpaid = result.stop, result.unpaid
    is_paid_in_full = stop is not None and unpaid is not None and unpaid * 100 <= abs(stop.due)
    return result.plan.solve is Solve.FV and bool(result.runs_out) and not is_paid_in_full


def solved_figure(plan: Plan) -> str:
    """The value that a solved plan was missing."""
    if plan.solved_amount is not None:
        return Writer(plan).size(plan.solved_amount)
    return rate_figure(plan) if plan.solve is Solve.RATE else Writer(plan).duration(plan.term)


def _headline(result: Result, is_debt: bool) -> tuple[str, str]:
    plan, write = result.plan, Writer(result.plan)
    if change := plan.unknown_change:
        return _change_label(plan, change, is_debt), solved_figure(plan)
    match plan.solve:
        case Solve.FV if result.runs_out and result.future_value <= 0:
            label = "Your money runs out after" if runs_out_early(result) else "Your money lasts"
            return label, write.duration(result.runs_out.time)
        case Solve.FV if is_debt and result.crossing and result.future_value >= 0:
            return "Paid off after", write.duration(result.crossing.time)
        case Solve.FV if is_debt:
            return "Owed at the end", write.size(result.future_value)
        case Solve.FV:
            return "Future value", write.money(result.future_value)
        case Solve.PV:
            label = "Present value, or what you can borrow" if result.present_value < 0 else "Present value"
        case Solve.PMT:
            label = _payment_label(plan, result.payment, is_debt)
        case Solve.RATE:
            label = f"Interest rate per {plan.unit}" if is_debt else f"Return needed per {plan.unit}"
            if any(change.kind is ChangeKind.RATE for change in plan.changes_in_term):
                label += ", at first"
        case Solve.TIME if not plan.fv and (plan.pv or plan.changes):
            label = "Paid off after" if is_debt else "Your money lasts"
        case _:
            label = "Time to reach your target"
    return label, solved_figure(plan)


def _verb(amount: Decimal, is_debt: bool) -> str:
    if is_debt:
        return "Borrow" if amount < 0 else "Repay"
    return "Withdraw" if amount < 0 else "Save"


def _payment_label(plan: Plan, payment: Decimal, is_debt: bool) -> str:
    if not payment:
        return "Payment needed"
    label = f"{_verb(payment, is_debt)} each {payment_period(plan)}"
    if until := _until(plan):
        label += until
    elif is_debt and any(change.kind is ChangeKind.RATE for change in plan.changes_in_term):
        label += ", if the payment is never reset"
    return f"{label}, at first" if plan.payment_rises else label


def _until(plan: Plan) -> str:
    """“ until 65”, if a change ends the opening payment."""
    if not (end := next((c.after for c in plan.changes_in_term if c.kind is ChangeKind.PAYMENT), None)):
        return ""
    span = when(plan, end).replace("after", "for the first", 1).replace("at ", "until ", 1)
    return " " + re.sub(r"first 1\s(\w+)$", r"first \1", span)


def _change_label(plan: Plan, change: Change, is_debt: bool) -> str:
    verb, moment = _verb(change.amount, is_debt), when(plan, change.after)
    if change.kind is ChangeKind.ONCE:
        label = f"{'Add' if verb == 'Save' else verb} {moment}"
    else:
        period = payment_period(plan) if change.kind is ChangeKind.PAYMENT else plan.unit
        label = f"{verb} each {period} {moment.replace('at ', 'from ', 1)}"
    return f"{label}, in today’s money" if change.is_real else label


def _sentence(result: Result, is_debt: bool) -> str:
    plan, write = result.plan, Writer(result.plan)
    doing = []
    if result.present_value or not result.payment:
        doing.append(f"{'owing' if result.present_value < 0 else 'starting with'} {write.brief(plan.pv)}")
    if result.payment:
        verb = "taking out" if plan.pmt < 0 else "repaying" if is_debt else "paying in"
        timing = f"at the {'start' if plan.in_advance else 'end'} of each {payment_period(plan)}"
        if plan.growth:
            direction = "rising" if plan.growth > 0 else "falling"
            timing += f" ({direction} {write.typed_percent(abs(plan.growth))} a {plan.unit})"
        doing.append(f"{verb} {write.brief(plan.pmt)} {timing}{_until(plan)}")
    terms = f"at {rate_phrase(plan)}"
    if changes := len(reached(result)):
        terms += f", with {write.counted(changes, 'change')} on the way"
    lasts = result.outcome.lasts if plan.solve is Solve.FV else plan.term
    term = write.duration(lasts, 2 if plan.solve is Solve.TIME else 4)
    ending = f"{_outcome(result, is_debt)} after {term}"
    if result.taken_out and not (is_debt or result.future_value or result.stop):
        age = calendar_of(plan).age_at(lasts)
        ending = f"the money lasts {term}" if age is None else f"the money lasts until you are {age}"
    return f"{capitalised(' and '.join(doing))}, {terms}, {ending}."


def _outcome(result: Result, is_debt: bool) -> str:
    write, end = Writer(result.plan), result.future_value
    amount = write.size(end) if result.plan.solve in (Solve.FV, Solve.TIME) else write.brief(end)
    if result.stop or result.overshoots_zero:
        return "the debt is cleared" if is_debt else "the money is used up"
    if is_debt:
        return f"you would overpay by {amount}" if end > 0 else f"you will owe {amount if end else 'nothing'}"
    return f"you would be {amount} short" if end < 0 else f"you will have {amount if end else 'nothing left'}"
