"""The key figures under the chart."""

from collections.abc import Iterator
from typing import NamedTuple

from ..finance.arithmetic import NOISE
from ..finance.plan import MAX_BALANCE
from ..finance.projection import Result
from ..words.figures import Writer
from ..words.labels import Labels, Story


class Fact(NamedTuple):
    label: str
    value: str
    remark: str = ""


def facts_of(result: Result, labels: Labels) -> list[Fact]:
    write = Writer(result.plan)
    return [*_amounts(result, labels, write), *_rates(result, write), *_counts(result, write)]


def _amounts(result: Result, labels: Labels, write: Writer) -> Iterator[Fact]:
    plan = result.plan
    if labels.story is Story.SAVING and plan.pv and result.paid_in and result.lump_sum_value <= MAX_BALANCE:
        yield Fact("From the starting amount", write.money(result.lump_sum_value), "with its interest")
        yield Fact("From the payments", write.money(result.payments_value), "with their interest")
    regular = [
        it for it in result.account.timeline.streams if it.is_regular and it.first <= result.account.end
    ]
    if regular and (last := regular[-1]).rise != 1:
        noun = "withdrawal" if last.amount < 0 else "payment"
        full = last.made_through(result.account.end - bool(result.stop))
        yield Fact(
            f"First {noun}", write.size(next(it.amount for it in regular if it.amount * last.amount > 0))
        )
        yield Fact(
            f"Last {'full ' if result.stop else ''}{noun}", write.size(last.amount_at(max(full - 1, 0)))
        )
    for charge, cost in (("fee", result.fee_cost), ("tax", result.tax_cost)):
        if cost is not None:
            label = f"The {charge} costs you" if cost >= 0 else f"The {charge} takes off what you owe"
            yield Fact(label, write.size(cost), "by the end")


def _rates(result: Result, write: Writer) -> Iterator[Fact]:
    plan, rates = result.plan, result.account.rates
    opening = ", at the start" if any(stage is not rates for stage in result.account.stage_rates) else ""
    if plan.fee or plan.tax:
        yield Fact("Net rate", write.percent(rates.net, 4), f"after tax and fee{opening}")
    if result.effective_rate is not None and abs(result.effective_rate - rates.net) > NOISE:
        yield Fact(
            "Effective annual rate", write.percent(result.effective_rate), f"after compounding{opening}"
        )
    if plan.inflation and result.real_rate is not None:
        rule_of_thumb = (
            f"the rule of thumb, rate minus inflation, says {write.percent(rates.net - plan.inflation)}"
        )
        yield Fact("Real rate, after inflation", write.percent(result.real_rate), rule_of_thumb)


def _counts(result: Result, write: Writer) -> Iterator[Fact]:
    account = result.account
    regular = [stream for stream in account.timeline.streams if stream.is_regular]
    for noun, side in (("payments", 1), ("withdrawals", -1)):
        if not result.plan.in_periods and (
            count := sum(it.made_through(account.end) for it in regular if it.amount * side > 0)
        ):
            yield Fact(f"Number of {noun}", write.number(count))
