"""The Working sheet: unrounded running totals, with a line wherever a row of the schedule or a stage ends."""

from bisect import bisect_left
from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from ....finance.account import Account, Position
from ....finance.arithmetic import ZERO
from ....finance.bank import BankAccount
from ....finance.schedule import Schedule
from ....report.workbook import Cell, in_cents, literal
from .bank_chain import BankChain
from .chains import Chain, Span
from .formula_chain import FormulaChain


class Running(NamedTuple):
    """The sheet, and where the other sheets find its figures."""

    account: Account
    headings: list[str]
    rows: list[list[Cell]]
    lines: list[int]  # the sheet's row for the start, and then for the end of each row of the schedule
    answer: str  # the formula for a solved amount, or nothing if that is a plain input

    def cents(self, formula: str) -> str:
        return in_cents(formula, self.account.plan.places)

    def exact_balance(self, number: int) -> str:
        return f"Working!D{self.lines[number]}"

    def balance(self, number: int) -> str:
        return self.cents(self.exact_balance(number))

    def put_in(self, number: int) -> str:
        """The starting amount and what is paid in, with the odd cent where the page puts it."""
        line = self.lines[number]
        if self.account.closing.taken_out and not self.account.timeline.ends_taking_out:
            return f"({self.contributions(number)}+{self.cents(f'Working!C{line}')})"
        return self.cents(f"Working!D2+Working!B{line}")

    def contributions(self, number: int) -> str:
        return self.cents(f"Working!D2+Working!B{self.lines[number]}-Working!C{self.lines[number]}")


def running_totals(schedule: Schedule) -> Running:
    account, line = schedule.account, schedule.account.timeline
    chain: Chain = BankChain(account) if isinstance(account, BankAccount) else FormulaChain(account)
    headers = [f"{account.plan.unit.capitalize()}s gone", "Paid in so far", "Taken out so far", "Balance"]
    rows: list[list[Cell]] = []

    def add(tick: int, formulas: list[str], values: list[Decimal]) -> None:
        cells = (Cell(value, formula) for formula, value in zip(formulas, values, strict=False))
        rows.append([Cell(Decimal(tick) / line.year), *cells])

    position = Position(account.as_paid(account.plan.pv), ZERO, ZERO)
    add(0, ["0", "0", *chain.opening()], _values(position, chain, 0, -1))
    last = account.emptied_by.tick if account.emptied_by else account.end
    row_ends = [min(line.through(schedule.tick(n)), last) for n in range(1, schedule.length + 1)]
    cuts = sorted({*row_ends, *(cut for cut in chain.cuts() if cut < last)}) if row_ends else []
    for row, span in enumerate(_spans(schedule, cuts), 3):
        position = account.position(span.tick, span.through)
        add(span.tick, chain.formulas(span, row), _values(position, chain, span.tick, span.through))
    prices = f"*(1+Inflation)^{literal(account.plan.term)}" if account.plan.fv_is_real else ""
    answer = chain.answer(f"Target{prices}", row := len(rows) + 1)
    lines = [2, *(3 + bisect_left(cuts, end) for end in row_ends)]
    if stop := account.emptied_by:
        # The last amount is whatever leaves exactly zero.
        totals = [f"B{row}-D{row}", f"C{row}"] if stop.due > 0 else [f"B{row}", f"C{row}+D{row}"]
        closing = account.closing
        add(stop.tick, [*totals, "0"], [closing.paid_in, closing.taken_out, ZERO])
        rows[-1] += [Cell("")] * len(chain.headers)
        lines = [row + 1 if number == row else number for number in lines]
    return Running(account, [*headers, *chain.headers], rows, lines, answer)


def _values(position: Position, chain: Chain, tick: int, through: int) -> list[Decimal]:
    return [position.paid_in, position.taken_out, position.balance, *chain.values(tick, through)]


def _spans(schedule: Schedule, cuts: list[int]) -> Iterator[Span]:
    """A cut is the last date counted. An odd one stands just before its tick."""
    throughs = [stage.through for stage in schedule.account.timeline.stages]
    for since, through in pairwise([-2, *cuts]):
        yield Span(
            max(since + since % 2, 0), through + through % 2, since, through, bisect_left(throughs, through)
        )
