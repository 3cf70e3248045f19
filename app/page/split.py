"""Where the money comes from and where it goes, as bars that add up."""

from decimal import Decimal
from typing import NamedTuple

from ..finance.arithmetic import rounded
from ..finance.projection import Result
from ..words.figures import Money, money_in
from ..words.labels import Labels, Story


class Segment(NamedTuple):
    role: str
    label: str
    amount: str
    share: Decimal  # in percent


class Bar(NamedTuple):
    title: str
    segments: list[Segment]


def split_of(result: Result, labels: Labels) -> list[Bar]:
    """The start, payments and interest sum to the end, so what adds and what takes away are equal totals."""
    story, money = labels.story, money_in(result.plan.currency)
    interest, end = labels.shown(result.interest), labels.shown(result.future_value)
    if story is Story.SAVING:
        flows = [("paid", "You put in", result.contributions)]
    else:
        flows = [
            ("paid", labels.start, labels.shown(result.present_value)),
            ("moved", labels.payments, labels.shown(result.payments_total)),
        ]
    flows.append(("interest", labels.interest if interest >= 0 else _loss_label(result, story), interest))
    if not result.stops_at_zero:
        flows.append(("end", _END[story][end < 0], -end))
    else:
        # Only part of the last payment is really made.
        flows[1] = ("moved", labels.payments, flows[1][2] - end)

    sides = (
        [(role, label, amount) for role, label, amount in flows if amount > 0],
        [(role, label, -amount) for role, label, amount in flows if amount < 0],
    )
    total = sum((amount for _, _, amount in sides[0]), Decimal(0))
    titles = (
        ("What is owed", "How it is settled")
        if story is Story.DEBT
        else ("Where it comes from", "Where it goes")
    )
    if not total:
        return []
    adding, taking = (_segments(side, total, money) for side in sides)
    # A side with one part needs no bar: it is the other side's total.
    if len(taking) == 1 and taking[0].role != "interest":
        return [Bar("" if story is Story.SAVING else f"{taking[0].label}: {money(total)}", adding)]
    if len(adding) == 1:
        return [Bar(f"{adding[0].label}: {money(total)}", taking)]
    return [Bar(f"{titles[0]}: {money(total)}", adding), Bar(titles[1], taking)]


def _segments(side: list[tuple[str, str, Decimal]], total: Decimal, money: Money) -> list[Segment]:
    """Shares are differences of rounded running totals, so that they make 100."""
    segments, running, shown = [], Decimal(0), Decimal(0)
    for role, label, amount in side:
        running += amount
        share = rounded(running * 100 / total, 1) - shown
        shown += share
        segments.append(Segment(role, label, money(amount), share))
    return segments


# The closing balance's name: as expected, and when it has passed through zero.
_END = {
    Story.SAVING: ("Left at the end", ""),
    Story.DRAWDOWN: ("Left at the end", "Shortfall"),
    Story.DEBT: ("Owed at the end", "Overpaid"),
    Story.MIXED: ("Left at the end", ""),
}


def _loss_label(result: Result, story: Story) -> str:
    if story is Story.DEBT:
        return "Negative interest"
    if result.account.rates.net >= 0:
        return "Net interest charged"
    return "Lost to a negative rate" if result.plan.rate < 0 else "Lost to the fee"
