"""Where the money comes from and where it goes, as bars that add up."""

from decimal import Decimal
from typing import NamedTuple

from ..finance.arithmetic import rounded
from ..finance.projection import Result
from ..words.figures import Writer
from ..words.labels import Labels, Story, as_made

Flow = tuple[str, str, Decimal]  # role, label, and what it adds to the balance as the page shows it

# The closing balance's name: as expected, and when it has passed through zero.
_END = {
    Story.SAVING: ("Left at the end", "Shortfall"),
    Story.SPENDING: ("Left at the end", "Shortfall"),
    Story.DEBT: ("Owed at the end", ""),
    Story.MIXED: ("Left at the end", ""),
}


class Segment(NamedTuple):
    role: str
    label: str
    amount: str
    share: Decimal  # in percent
    share_text: str


class Bar(NamedTuple):
    title: str
    segments: list[Segment]


def split_of(result: Result, labels: Labels) -> list[Bar]:
    """The start, payments and interest sum to the end, so what adds and what takes away are equal totals."""
    write, flows = Writer(result.plan), _flows(result, labels)
    sides = (
        [(role, label, amount) for role, label, amount in flows if amount > 0],
        [(role, label, -amount) for role, label, amount in flows if amount < 0],
    )
    if not (total := sum((amount for _, _, amount in sides[0]), Decimal(0))):
        return []
    adding, taking = (_segments(side, total, write) for side in sides)
    # A side with one part needs no bar: it is the other side's total.
    if len(taking) == 1 and taking[0].role != "interest":
        return [
            Bar("" if labels.story is Story.SAVING else f"{taking[0].label}: {write.money(total)}", adding)
        ]
    if len(adding) == 1:
        return [Bar(f"{adding[0].label}: {write.money(total)}", taking)]
    titles = (
        ("Borrowed, with interest", "How it is settled")
        if labels.is_debt
        else ("Where it comes from", "Where it goes")
    )
    return [Bar(f"{titles[0]}: {write.money(total)}", adding), Bar(titles[1], taking)]


def _flows(result: Result, labels: Labels) -> list[Flow]:
    start, (paid_in, taken_out, end) = result.present_value, as_made(result)
    if start >= 0 and paid_in and not labels.is_debt:
        flows = [("paid", "You put in", start + paid_in)]
    else:
        flows = [
            ("paid", "You put in" if labels.story is Story.SAVING else labels.start, start),
            ("moved", labels.paid_in, paid_in),
        ]
    interest = labels.interest if labels.shown(result.interest) >= 0 else _loss_label(result, labels)
    flows += [
        ("out", labels.taken_out, -taken_out),
        ("interest", interest, result.interest),
        ("end", _END[labels.story][labels.shown(end) < 0], -end),
    ]
    return [(role, label, labels.shown(amount)) for role, label, amount in flows]


def _segments(side: list[Flow], total: Decimal, write: Writer) -> list[Segment]:
    """Shares are differences of rounded running totals, so that they make 100."""
    segments, running, shown = [], Decimal(0), Decimal(0)
    for role, label, amount in side:
        running += amount
        share = rounded(running * 100 / total, 1) - shown
        shown += share
        segments.append(Segment(role, label, write.money(amount), share, write.style.ungrouped(f"{share}%")))
    return segments


def _loss_label(result: Result, labels: Labels) -> str:
    if labels.is_debt:
        return "Negative interest"
    if all(rates.net >= 0 for rates in result.account.stage_rates):
        return "Net interest charged"
    return "Lost to the fee" if result.plan.fee and result.plan.rate >= 0 else "Lost to a negative rate"
