"""A plan as a workbook of live formulas. Each formula carries our own figure, for previewers."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from .expr import Expr
from .report import Schedule


class Entry(NamedTuple):
    """A labelled cell of the first sheet. Formulas refer to it by its name, if it has one."""

    label: str
    name: str
    value: Decimal | int | str
    look: str = "plain"  # or money, percent or factor
    formula: Expr | str = ""
    choices: tuple[str | int, ...] = ()


class Cell(NamedTuple):
    value: Decimal
    formula: str = ""


class Workbook(NamedTuple):
    results: list[Entry]
    inputs: list[Entry]  # shaded, unless a formula fills one in
    others: dict[str, list[Entry]]  # by heading
    # The formulas of the schedule's amounts: for a row's number, or for None, the totals.
    schedule: Callable[[int | None], Sequence[str]]
    charted: dict[str, int]  # by name, the schedule's columns to draw
    # A hidden sheet named Working, for figures on the way.
    working_headings: Sequence[str] = ()
    working_rows: Sequence[Sequence[Cell]] = ()


def schedule_letters(schedule: Schedule) -> str:
    """The Schedule sheet's column for each amount. Row k of the schedule is its row k + 1."""
    return "BCDEFGHIJKLM"[bool(schedule.dates) :][: len(schedule.headings)]


def literal(value: Fraction) -> str:
    """A fraction such as (7/12), unless it has more digits than a spreadsheet keeps."""
    if value.denominator == 1:
        return str(value)
    return f"({value})" if value.denominator < 10**9 else f"{float(value):.15f}"


def in_cents(formula: str, places: int) -> str:
    """Rounding twice lets an exact half count as one, though a spreadsheet holds it as 0.00499…"""
    return f"ROUND(ROUND({formula},8),{places})"
