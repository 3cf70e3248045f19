"""The headline, and the sentence that restates the plan."""

from fractions import Fraction
from typing import NamedTuple

from ..finance.arithmetic import NOISE
from ..finance.plan import Plan, Solve
from ..finance.projection import Outcome, Result
from .figures import counted, duration, money_in, number, percent, typed_percent
from .labels import Labels, Story, payment_period, rate_figure, rate_phrase


class Answer(NamedTuple):
    label: str
    figure: str
    sentence: str
    asides: list[str]
    is_warning: bool

    @property
    def headline(self) -> str:
        joint = " " if self.label.endswith((" after", " lasts")) else ": "
        return f"{self.label}{joint}{self.figure}"


def answer_to(result: Result, labels: Labels) -> Answer:
    label, figure = _headline(result, labels.story)
    asides = [*_ending(result, labels.story), *_exact_term(result), *_real_value(result), *_range(result)]
    is_warning = result.plan.solve is Solve.FV and result.runs_out is not None
    return Answer(label, figure, _sentence(result, labels.story), asides, is_warning)


def solved_figure(plan: Plan) -> str:
    """The value that a solved plan was missing."""
    money = money_in(plan.currency)
    match plan.solve:
        case Solve.RATE:
            return rate_figure(plan)
        case Solve.TIME:
            return duration(plan, plan.term)
        case _:
            return money.rounding(abs(plan.pv if plan.solve is Solve.PV else plan.pmt))


def _headline(result: Result, story: Story) -> tuple[str, str]:
    plan, money = result.plan, money_in(result.plan.currency)
    debt, each = story is Story.DEBT, f"each {payment_period(plan)}"
    match plan.solve:
        case Solve.FV if result.runs_out:
            return "Your money runs out after", duration(plan, result.runs_out.time)
        case Solve.FV if debt and result.crossing:
            return "Paid off after", duration(plan, result.crossing.time)
        case Solve.FV if debt:
            return "Owed at the end", money.size(result.future_value)
        case Solve.FV:
            return "Future value", money(result.future_value)
        case Solve.PV:
            label = "Present value: you can borrow" if plan.pv < 0 else "Present value"
        case Solve.PMT if not result.payment:
            label = "Payment needed"
        case Solve.PMT:
            label = "Withdraw" if plan.pmt < 0 else "Repay" if debt else "Save"
            label = f"{label} {each}, at first" if plan.growth else f"{label} {each}"
        case Solve.RATE:
            label = f"Interest rate per {plan.unit}" if debt else f"Return needed per {plan.unit}"
        case Solve.TIME if not plan.fv and plan.pv:
            label = "Paid off after" if debt else "Your money lasts"
        case Solve.TIME:
            label = "Time to reach your target"
    return label, solved_figure(plan)


def _sentence(result: Result, story: Story) -> str:
    plan, money = result.plan, money_in(result.plan.currency)
    doing = []
    if plan.pv or not result.payment:
        doing.append(f"{'owing' if plan.pv < 0 else 'starting with'} {money.brief(plan.pv)}")
    if result.payment:
        verb = "taking out" if plan.pmt < 0 else "repaying" if story is Story.DEBT else "paying in"
        when = f"at the {'start' if plan.in_advance else 'end'} of each {payment_period(plan)}"
        direction = "rising" if plan.growth > 0 else "falling"
        change = f" ({direction} {typed_percent(abs(plan.growth))} a {plan.unit})" if plan.growth else ""
        doing.append(f"{verb} {money.brief(plan.pmt)} {when}{change}")

    end, term = result.future_value, duration(plan, plan.term, 4 if plan.solve is not Solve.TIME else 2)
    amount = money.size(end) if plan.solve in (Solve.FV, Solve.TIME) else money.brief(end)
    if result.stops_at_zero:
        outcome = "the debt is cleared" if story is Story.DEBT else "the money is used up"
    elif story is Story.DEBT and end > 0:
        outcome = f"you would overpay by {amount}"
    elif story is Story.DEBT:
        outcome = f"you will owe {amount if end else 'nothing'}"
    elif end < 0:
        outcome = f"you would be {amount} short"
    else:
        outcome = f"you will have {amount if end else 'nothing left'}"
    start = " and ".join(doing)
    return f"{start[0].upper()}{start[1:]}, at {rate_phrase(plan)}, {outcome} after {term}."


def _ending(result: Result, story: Story) -> list[str]:
    if not (crossing := result.crossing):
        return []
    plan, needed = result.plan, money_in(result.plan.currency)(crossing.needed)
    nth, is_full = f"{crossing.payment:,}", crossing.needed == crossing.due
    if result.runs_out and is_full:
        return [f"Withdrawal {nth} takes the last of it."]
    if result.runs_out:
        left = needed if crossing.needed else "nothing"
        return [f"Withdrawal {nth} is the first not covered in full: {left} is left for it."]
    if story is not Story.DEBT:
        return [f"Payment {nth} clears the debt, after {duration(plan, crossing.time)}."]
    if is_full or not crossing.needed:
        return [f"Payment {crossing.payment - (not is_full):,} clears the debt."]
    return [f"Payment {nth} clears the debt, and needs to be only {needed}."]


def _exact_term(result: Result) -> list[str]:
    plan, money = result.plan, money_in(result.plan.currency)
    if not result.exact_term or not plan.pmt:
        return []
    periods = result.exact_term * plan.frequency
    if abs(result.payments - periods) < NOISE:
        return []
    exact = number(periods, max(2, 1 - (periods % 1).adjusted()))
    in_years = "" if plan.frequency == 1 else f" payments, or {number(result.exact_term, 4)} years"
    whole = counted(result.payments, "whole payment")
    lines = [f"It takes {whole}. The formula’s fractional answer is {exact}{in_years}."]
    if (short := result.short_a_period_earlier) is not None and short * 100 < abs(plan.pmt):
        earlier = duration(plan, plan.term - Fraction(1, plan.frequency))
        gap = (
            f"only {money(short)} from the target" if short else "at the target, once the balance is rounded"
        )
        lines.insert(0, f"After {earlier} you are already {gap}.")
    return lines


def _real_value(result: Result) -> list[str]:
    plan, money = result.plan, money_in(result.plan.currency)
    if not plan.inflation or not result.future_value or result.stops_at_zero:
        return []
    is_headline = plan.solve is Solve.FV and not result.crossing
    ending = "shortfall" if result.runs_out else "at the end"
    subject = "That" if is_headline else f"The {money.brief(result.future_value)} {ending}"
    inflation = typed_percent(plan.inflation)
    return [f"{subject} is {money.size(result.real_value)} in today’s money, at {inflation} inflation."]


def _range(result: Result) -> list[str]:
    if not result.low_and_high or not result.plan.spread:
        return []
    money = money_in(result.plan.currency)

    def ending(end: Outcome) -> str:
        at = f"At {percent(end.plan.rate, 4)}"
        if crossing := end.runs_out():
            lasts = duration(end.plan, crossing.time)
            return f"{at} the money runs out after {lasts}, and ends {money.size(end.future_value)} short."
        return f"{at} you end {'owing' if end.future_value < 0 else 'with'} {money.size(end.future_value)}."

    return [" ".join(map(ending, result.low_and_high))]
