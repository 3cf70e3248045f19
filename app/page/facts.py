"""The key figures under the chart."""

from collections.abc import Iterator
from typing import NamedTuple

from ..finance.arithmetic import as_decimal
from ..finance.plan import CONTINUOUS, MAX_BALANCE
from ..finance.projection import Result
from ..words.figures import money_in, number, percent
from ..words.labels import Labels, Story, compounding_period, payment_period


class Fact(NamedTuple):
    label: str
    value: str
    remark: str = ""


def facts_of(result: Result, labels: Labels) -> list[Fact]:
    return [*_amounts(result, labels), *_rates(result), *_counts(result)]


def _amounts(result: Result, labels: Labels) -> Iterator[Fact]:
    plan, money = result.plan, money_in(result.plan.currency)
    if plan.pv and plan.pmt and abs(result.lump_sum_value) <= MAX_BALANCE:
        lump, payments = result.lump_sum_value, result.payments_value
        if labels.story is Story.SAVING:
            yield Fact("From the starting amount", money(lump), "with its interest")
            yield Fact("From the payments", money(payments), "with their interest")
        else:
            moved = "withdrawals" if plan.pmt < 0 else "payments"
            yield Fact(
                f"With no {moved}", money.size(lump), "would be owed" if plan.pv < 0 else "would be left"
            )
            effect = "add" if plan.pv * plan.pmt > 0 else "take off"
            yield Fact(f"The {moved} {effect}", money.size(payments), "counting their effect on interest")
    if plan.growth and result.payments:
        noun = "withdrawal" if plan.pmt < 0 else "payment"
        yield Fact(f"First {noun}", money.size(result.payment))
        yield Fact(f"Last {noun}", money.size(result.last_payment))
    for charge, cost in (("fee", result.fee_cost), ("tax", result.tax_cost)):
        if cost is not None:
            label = f"The {charge} costs you" if cost >= 0 else f"The {charge} takes off what you owe"
            yield Fact(label, money.size(cost), "by the end")


def _rates(result: Result) -> Iterator[Fact]:
    plan, rates = result.plan, result.account.rates
    if plan.fee or plan.tax:
        yield Fact("Net rate", percent(rates.net, 4), "after tax and fee")
    if not plan.in_periods:
        yield Fact("Effective annual rate", percent(result.effective_rate), "after compounding")
    if plan.pmt:
        yield Fact(f"Rate per {payment_period(plan)}", percent(rates.payment.rate, 4))
    elif plan.compounding != CONTINUOUS:
        yield Fact(f"Rate per {compounding_period(plan)}", percent(rates.compounding.rate, 4))
    if plan.inflation:
        rule_of_thumb = f"the rule of thumb, rate minus inflation, says {percent(rates.net - plan.inflation)}"
        yield Fact("Real rate, after inflation", percent(result.real_rate), rule_of_thumb)


def _counts(result: Result) -> Iterator[Fact]:
    plan = result.plan
    if plan.compounding != CONTINUOUS:
        label = "Number of periods" if plan.in_periods else "Compounding periods"
        yield Fact(label, number(as_decimal(plan.term * plan.compounding), 4))
    if plan.pmt:
        yield Fact(f"Number of {'withdrawals' if plan.pmt < 0 else 'payments'}", f"{result.payments:,}")
