"""Plans side by side, as rows with one entry for each."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ..finance.arithmetic import rounded
from ..finance.curve import curve_of
from ..finance.plan import ChangeKind, Solve
from ..finance.projection import Result
from ..finance.schedule import Schedule
from .answer import solved_figure
from .assumptions import assumptions
from .figures import Writer
from .labels import as_made, labels_for, rate_figure

_NONE = "—"
_WORKED_OUT = {
    Solve.PV: "Starting amount",
    Solve.PMT: "Regular payment",
    Solve.RATE: "Interest rate",
    Solve.TIME: "Length of time",
}


class Entry(NamedTuple):
    text: str
    change: str = ""
    differs: bool = False
    amount: Decimal | None = None  # where the text is one


Rows = dict[str, list[Entry]]


def names_of(results: dict[str, Result]) -> dict[str, str]:
    """By slot letter. A name that two plans share takes the letter too."""
    given = [result.plan.name for result in results.values()]
    return {
        slot: f"Plan {slot.upper()}"
        if not name
        else name
        if given.count(name) == 1
        else f"{name} ({slot.upper()})"
        for slot, name in zip(results, given, strict=True)
    }


def _are_comparable(one: Result, other: Result) -> bool:
    return (one.plan.currency, one.plan.in_periods) == (other.plan.currency, other.plan.in_periods)


def alike(results: dict[str, Result]) -> dict[str, Result]:
    """Those that can share a chart with the first."""
    first = next(iter(results.values()))
    return {key: result for key, result in results.items() if _are_comparable(result, first)}


def course_of(result: Result, *, by_period: bool, as_owed: bool) -> tuple[list[float], list[Decimal]]:
    """Times, and the balance at each, ending as the plan really does."""
    curve = curve_of(Schedule(result.account, by_period=by_period))
    balances = [*(totals.balance for _, totals in curve[:-1]), as_made(result).end]
    times = [tick / result.account.timeline.year for tick, _ in curve]
    return times, [-balance if as_owed else balance for balance in balances]


def outcomes_of(results: list[Result]) -> Rows:
    labels = labels_for(results[0])
    is_one_story = all(labels_for(result).story is labels.story for result in results)
    # With mixed stories the figures keep their signs, so that a debt is not mistaken for savings.
    way = -1 if is_one_story and labels.is_debt else 1
    rows = dict(_answers(results, way))
    rows["Owed at the end" if way < 0 else "Future value"] = _amounts(
        results, lambda it: way * as_made(it).end
    )
    if any(result.paid_in for result in results):
        rows[labels.paid_in if is_one_story else "Paid in"] = _amounts(
            results, lambda it: as_made(it).paid_in
        )
    if any(result.taken_out for result in results):
        rows[labels.taken_out if is_one_story else "Taken out"] = _amounts(
            results, lambda it: as_made(it).taken_out
        )
    rows[labels.interest if is_one_story else "Interest"] = _amounts(results, lambda it: way * it.interest)
    if any(result.plan.inflation and as_made(result).end for result in results):
        rows["In today’s money"] = _amounts(results, lambda it: _real(it, way), "no inflation given")
    rates = [None if result.plan.in_periods else result.effective_rate for result in results]
    if any(rate is not None for rate in rates):
        rows["Effective annual rate"] = [
            Entry(_NONE if rate is None else Writer(it.plan).percent(rate))
            for it, rate in zip(results, rates, strict=True)
        ]
    return rows


def _real(result: Result, way: int) -> Decimal | None:
    """Without an inflation rate, a plan has no figure in today's money to set beside another's."""
    if not result.plan.inflation:
        return None
    return way * (result.real_value if as_made(result).end else as_made(result).end)


def _answers(results: list[Result], way: int) -> Iterator[tuple[str, list[Entry]]]:
    asked = {result.plan.solve for result in results}
    if Solve.PV in asked:
        yield "Starting amount", _amounts(results, lambda it: way * it.present_value)
    if Solve.PMT in asked:
        yield "Each payment", _amounts(results, _first_payment)
    if Solve.RATE in asked:
        yield "Rate", [Entry(f"{rate_figure(it.plan)} a {it.plan.unit}") for it in results]
    if Solve.AMOUNT in asked:
        yield (
            "Amount worked out",
            [Entry(solved_figure(it.plan) if it.plan.unknown_change else _NONE) for it in results],
        )
    if Solve.TIME in asked or any(result.stop for result in results):
        yield (
            "Time taken",
            [Entry(Writer(it.plan).duration(_lasts(it)), _longer(it, results[0])) for it in results],
        )


def _first_payment(result: Result) -> Decimal:
    """A change on the first day replaces the opening payment."""
    plan = result.plan
    at_once = (it.amount for it in plan.changes if it.kind is ChangeKind.PAYMENT and not it.after)
    return rounded(next(at_once, plan.pmt), plan.places)


def _amounts(
    results: list[Result], read: Callable[[Result], Decimal | None], missing: str = ""
) -> list[Entry]:
    first, entries = read(results[0]), []
    for result in results:
        write, amount, change = Writer(result.plan), read(result), ""
        if amount is None:
            entries.append(Entry(_NONE, missing))
            continue
        if first is not None and result is not results[0] and _are_comparable(result, results[0]):
            change = write.change(amount - first) if amount != first else "same"
        entries.append(Entry(write.rounding(amount), change, amount=amount))
    return entries


def _lasts(result: Result) -> Fraction:
    return result.outcome.lasts if result.plan.solve is Solve.FV else result.plan.term


def _longer(result: Result, first: Result) -> str:
    extra = _lasts(result) - _lasts(first)
    if not extra or not _are_comparable(result, first):
        return ""
    return f"{'+' if extra > 0 else '−'}{Writer(result.plan).duration(abs(extra))}"


def inputs_of(results: list[Result]) -> Rows:
    given = [assumptions(result.plan) for result in results]
    rows = {}
    for label in dict.fromkeys(label for lines in given for label in lines):
        texts = [
            lines.get(label, "Worked out" if label == _WORKED_OUT.get(result.plan.solve) else _NONE)
            for lines, result in zip(given, results, strict=True)
        ]
        rows[label] = [Entry(text, differs=text != texts[0]) for text in texts]
    return rows
