"""A plan as a workbook of live formulas. Each formula carries our own figure, for previewers."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from types import MappingProxyType
from typing import NamedTuple

from ..report.formulas import Expr

Value = Decimal | int | str | date


class Entry(NamedTuple):
    """A labelled cell of the first sheet. Formulas refer to it by its name, if it has one."""

    label: str
    name: str
    value: Value
    look: str = "plain"  # or money, percent, factor, time or date
    formula: Expr | str = ""
    choices: tuple[str | int, ...] = ()
    is_fixed: bool = False  # an input that the formulas cannot follow


class Cell(NamedTuple):
    value: Value
    formula: Expr | str = ""


class Sheet(NamedTuple):
    """A table whose headings are in row 1, so that its first row is row 2."""

    name: str
    columns: dict[str, str]  # each heading, and its look
    rows: Sequence[Sequence[Cell]]
    totals: Sequence[Cell] = ()
    rows_used: str = ""  # the name of an entry that counts the rows up to the plan's end, if that can move


class Workbook(NamedTuple):
    results: list[Entry]
    inputs: list[Entry]  # shaded, unless fixed or filled in by a formula
    others: dict[str, list[Entry]]  # by heading
    sheets: list[Sheet]
    # By name, the headings of the first sheet's columns to draw against its first column.
    charted: dict[str, str]
    opening: str = ""  # the name of the entry from which those lines start
    # Formulas that are true where the sheet cannot follow a change, and what the Warning cell then says.
    warnings: Mapping[str, str] = MappingProxyType({})

    @property
    def entries(self) -> list[Entry]:
        return [*self.results, *self.inputs, *(entry for its in self.others.values() for entry in its)]

    @property
    def shaded(self) -> list[Entry]:
        return [entry for entry in self.inputs if not (entry.is_fixed or entry.formula)]


def letters_of(headings: Sequence[str]) -> dict[str, str]:
    """Each heading's column: A to Z, and then AA onwards."""
    return {
        heading: (chr(64 + place // 26) if place > 25 else "") + chr(65 + place % 26)
        for place, heading in enumerate(headings)
    }


def literal(value: Fraction) -> str:
    """A fraction such as (7/12), unless it has more digits than a spreadsheet keeps."""
    if value.denominator == 1:
        return str(value)
    return f"({value})" if value.denominator < 10**9 else f"{float(value):.15f}"


def in_cents(formula: str, places: int) -> str:
    """Rounding twice lets an exact half count as one, though a spreadsheet holds it as 0.00499…"""
    return f"ROUND(ROUND({formula},8),{places})"
