"""The working of a plan that is run date by date: simple interest, and whole cents."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from ..finance.arithmetic import ZERO, as_decimal, rounded
from ..finance.bank import BankAccount, Entry
from ..finance.plan import NEVER
from ..finance.projection import Result
from ..inputs.frequencies import PERIODS
from ..words.figures import Writer
from ..words.labels import row_period
from .formulas import Case, Lookup
from .notation import ONE, Expr, fixed, number, ratio, symbol, total
from .preliminaries import digits_needed, rate_steps, target_steps
from .solving import solving_steps
from .step import Step, step_of

_MOST_TERMS = 4
_DIGITS = 14


class SimpleSteps:
    """Simple interest, unrounded. `side` is −1 for a debt, which is worked as a positive amount owed."""

    def __init__(self, result: Result, account: BankAccount, side: int) -> None:
        self.result, self.account, self.plan, self.side = result, account, result.plan, side
        self.case = Case(self.plan, account.rates)
        self.digits = digits_needed(account, result.exact_value, account.size, Decimal(1))

    @property
    def has_formula(self) -> bool:
        """Level payments that fall alike in every compounding period."""
        plan, times = self.plan, self.plan.compounding
        if plan.changes_in_term or plan.payment_rises or self.result.stop or self.side < 0:
            return False
        is_even = (plan.term * times).denominator == 1 and (not plan.pmt or plan.frequency % times == 0)
        return times == NEVER or (is_even and bool(self.account.rates.nominal))

    def steps(self) -> Iterator[Step]:
        plan, answer = self.plan, fixed(self.side * self.result.future_value + 0)
        if self.has_formula:
            yield step_of("The formula for simple interest", "FV", self._formula(symbol))
        else:
            title = "Each amount earns simple interest until interest is next added"
            yield step_of(title, "I", symbol("A") * symbol("r") * symbol("t"))
        yield from target_steps(plan, self.digits)
        yield from solving_steps(self.result, self.digits)
        yield from rate_steps(self.case, self.digits, per_payment=False)
        if not self.has_formula:
            yield from worked_row(self.account, self.side)
            parts = [
                (self.side * amount, ONE) for amount in (self.result.contributions, self.result.interest)
            ]
            yield step_of(
                "Date by date to the end: the amounts, and all their interest", "FV", total(parts, 60), answer
            )
            return
        if self.case.count:
            yield self._time_held()
        yield step_of("Put in your numbers", "FV", self._formula(self._number), answer, stacked=True)

    @property
    def _count(self) -> int:
        """Of the payments between two additions of interest."""
        plan = self.plan
        return self.case.count if plan.compounding == NEVER else plan.frequency // plan.compounding

    @property
    def _span(self) -> Fraction:
        return self.plan.term if self.plan.compounding == NEVER else Fraction(1, self.plan.compounding)

    @property
    def _held(self) -> Fraction:
        count = self._count
        return count * self._span - Fraction(
            count * (count + (-1 if self.plan.in_advance else 1)), 2 * self.plan.frequency
        )

    def _time_held(self) -> Step:
        count, span = number(self._count), ratio(self._span, self.digits)
        last = count - ONE if self.plan.in_advance else count + ONE
        worked = count * (span - last / number(2 * self.plan.frequency))
        title = f"The years for which {self._count} payments are held, added up"
        return step_of(title, "H", worked, ratio(self._held, self.digits))

    def _number(self, name: str) -> Expr:
        plan = self.plan
        times = {"t": plan.term, "H": self._held if self.case.count else Fraction(0)}
        if name in times:
            return ratio(times[name], self.digits + 4)
        figures = {"PV": plan.pv, "PMT": plan.pmt, "r": self.account.rates.nominal}
        return (
            number(figures[name], self.digits + 4)
            if name in figures
            else number(self._count if name == "N" else plan.compounding)
        )

    def _formula(self, of: Lookup) -> Expr:
        if self.plan.compounding == NEVER:
            lump, series = ONE + of("r") * of("t"), ONE
        else:
            rate = of("r") if self.plan.compounding == 1 else of("r").over(of("n"))
            lump = (ONE + rate) ** (of("t") if self.plan.compounding == 1 else of("n") * of("t"))
            series = (lump - ONE) / rate
        if not self.case.count:
            return of("PV") * lump
        payments = of("PMT") * (of("N") + of("r") * of("H")) * series
        return of("PV") * lump + payments if self.plan.pv else payments


def worked_row(account: BankAccount, side: int) -> Iterator[Step]:
    """The first stretch between two additions of interest in which there is any money."""
    plan, line, gap = account.plan, account.timeline, account.adding_gap
    first = next((entry.tick for entry in account.entries if entry.principal), account.end)
    start = first - first % gap
    end = min(start + gap, account.entries[-1].tick)
    entries = [account.entry_through(start), *(it for it in account.entries if start < it.tick < end)]
    ticks = [start, *(entry.tick for entry in entries[1:]), end]
    if end <= first:
        return
    terms, interest = [], ZERO
    for entry, (since, until) in zip(entries, pairwise(ticks), strict=True):
        rates, years = account.stage_rates[entry.stage], line.time(until - since)
        if plan.is_simple:
            amount, rate = entry.principal, rates.nominal * as_decimal(years)
            factor = number(rates.nominal, _DIGITS) * ratio(years, _DIGITS)
        else:
            amount, rate = entry.principal + entry.accrued, rates.lump.over(years) - 1
            factor = _rate_for_row(account, entry.stage, years) or number(rate, _DIGITS)
        interest += amount * rate
        if amount:
            terms.append((side * amount, factor))
    period = (
        "term"
        if plan.compounding == NEVER
        else PERIODS[plan.compounding]
        if plan.is_simple
        else row_period(plan)
    )
    title = f"The first {period}’s interest" if period != "term" else "The interest"
    worked = (
        total(terms, _DIGITS + 4)
        if len(terms) <= _MOST_TERMS
        else _by_time_held(account, entries, ticks, side)
    )
    yield step_of(
        f"{title}, as the bank works it",
        "I",
        worked,
        number(side * interest, max(interest.adjusted(), 0) + plan.places + 4),
    )
    if plan.in_cents:
        added, opening, closing = (
            rounded(interest, plan.places),
            account.at(start) if start else None,
            account.at(end),
        )
        before = opening.balance if opening else account.entries[0].principal
        parts = [before, added, closing.balance - before - added]
        title = f"Rounded to {Writer(plan).size(added)} and added, with what is paid in that {period}"
        balance = total([(side * part, ONE) for part in parts if part], 60)
        yield step_of(title, "B", balance, fixed(rounded(side * closing.balance, plan.places)))


def _rate_for_row(account: BankAccount, stage: int, years: Fraction) -> Expr | None:
    """0.04/12 has no finite decimal, and a rounded one could tip an exact half cent the wrong way."""
    times = account.plan.compounding
    if times > 1 and years * times == 1 and not account.plan.rate_is_effective:
        return number(account.stage_rates[stage].net, _DIGITS) / number(times)
    return None


def _by_time_held(account: BankAccount, entries: list[Entry], ticks: list[int], side: int) -> Expr:
    """Too many amounts to list: for each rate, the balance times the years for which it is held."""
    held: dict[Decimal, Decimal] = defaultdict(Decimal)
    for entry, (since, until) in zip(entries, pairwise(ticks), strict=True):
        rates, years = account.stage_rates[entry.stage], account.timeline.time(until - since)
        if account.plan.is_simple:
            held[rates.nominal] += entry.principal * as_decimal(years)
        else:
            held[rates.lump.over(years) - 1] += entry.principal + entry.accrued
    return total([(side * amount, number(rate, _DIGITS)) for rate, amount in held.items()], _DIGITS + 4)


def rounding_step(result: Result, exact: Result, side: int) -> Step:
    """What rounding moved in all, against the same question unrounded."""
    ends_alike = result.future_value == exact.future_value
    ours, theirs = (
        (result.interest, exact.interest) if ends_alike else (result.future_value, exact.future_value)
    )
    moved, what = side * (ours - theirs), "total interest" if ends_alike else "closing balance"
    effect = f"{'raises' if moved > 0 else 'lowers'} the {what} by {Writer(result.plan).size(moved)}"
    title = f"Over the whole plan, rounding {effect if moved else 'makes no difference'}"
    worked = total([(amount, ONE) for amount in (side * theirs, moved) if amount], 60)
    return step_of(title, "interest" if ends_alike else "FV", worked, fixed(side * ours + 0))
