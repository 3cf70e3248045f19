"""A workbook as plain data, and helpers for writing its formulas.

A cell with a formula also carries the site's own figure, because previewers show a file without
recalculating it. Formulas are written without the leading "=".
"""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from enum import Enum, auto
from fractions import Fraction
from string import ascii_uppercase
from types import MappingProxyType
from typing import NamedTuple

from ..report.formulas import Expr

Value = Decimal | int | str | date
Formula = Expr | str  # an empty string means that the cell has no formula

NO_VALUE = "—"  # shown where a figure does not apply

# A fraction with a longer denominator is written as a decimal.
_MAX_DENOMINATOR = 10**9 - 1


class Format(Enum):
    """How a cell's number is displayed."""

    MONEY = auto()
    PERCENT = auto()
    FACTOR = auto()
    PLAIN = auto()
    TIME = auto()
    DATE = auto()


class PlanCell(NamedTuple):
    """A labelled cell on the Plan sheet: an input, a result, or a step between the two."""

    label: str
    name: str  # the defined name by which formulas refer to the cell; empty if none does
    value: Value
    format: Format = Format.PLAIN
    formula: Formula = ""
    choices: tuple[str | int, ...] = ()  # offered in a drop-down list
    is_fixed: bool = False  # true for an input whose changes the formulas cannot follow


class Cell(NamedTuple):
    """A cell in a table."""

    value: Value
    formula: Formula = ""


class Sheet(NamedTuple):
    """A table on a sheet of its own. The headings are in row 1, so the first row of data is row 2."""

    name: str
    columns: dict[str, Format]  # by heading
    rows: Sequence[Sequence[Cell]]
    totals: Sequence[Cell] = ()
    # If an input can move the plan's end: the name of the Plan cell that counts the rows up to that end.
    rows_used_name: str = ""


class Workbook(NamedTuple):
    """The contents of one plan's workbook: the cells of the Plan sheet, and the tables after it."""

    results: list[PlanCell]
    inputs: list[PlanCell]
    derived: list[PlanCell]  # steps between the inputs and the tables, such as the monthly rate
    sheets: list[Sheet]
    # For each line of the chart: its name, and the heading of the first table's column that it draws.
    chart_lines: dict[str, str]
    opening_name: str  # the name of the Plan cell that holds the balance at which those lines start
    # Each key is a formula that is true when the figures cannot be trusted. Its value is the reason to give.
    warnings: Mapping[str, str] = MappingProxyType({})

    @property
    def plan_cells(self) -> list[PlanCell]:
        """Every labelled cell on the Plan sheet."""
        return [*self.results, *self.inputs, *self.derived]

    @property
    def shaded_inputs(self) -> list[PlanCell]:
        """The inputs that a person may change: those that are neither fixed nor filled in by a formula."""
        return [cell for cell in self.inputs if not (cell.is_fixed or cell.formula)]


def mark_fixed(cells: Iterable[PlanCell]) -> list[PlanCell]:
    """Return copies of these inputs, marked as ones whose changes the formulas cannot follow."""
    return [cell._replace(is_fixed=True) for cell in cells]


def assign_letters(headings: Iterable[str]) -> dict[str, str]:
    """Return each heading's column letters: A to Z, and then AA onwards.

    >>> assign_letters(["Year", "Interest"])
    {'Year': 'A', 'Interest': 'B'}
    """
    letters = {}
    for index, heading in enumerate(headings):
        alphabets, remainder = divmod(index, len(ascii_uppercase))
        prefix = ascii_uppercase[alphabets - 1] if alphabets else ""
        letters[heading] = prefix + ascii_uppercase[remainder]
    return letters


def format_fraction(value: Fraction) -> str:
    """Return a fraction as formula text, exactly unless it has more digits than a spreadsheet keeps.

    >>> format_fraction(Fraction(7, 12)), format_fraction(Fraction(3))
    ('(7/12)', '3')
    """
    if value.denominator == 1:
        return str(value)
    if value.denominator <= _MAX_DENOMINATOR:
        return f"({value})"
    return f"{float(value):.15f}"


def round_money(formula: str, places: int) -> str:
    """Return a formula that rounds `formula` to the currency's decimal places.

    It rounds twice so that an exact half cent rounds up, though a spreadsheet may hold it as 0.00499…
    """
    return f"ROUND(ROUND({formula},8),{places})"


def any_of(conditions: Iterable[str]) -> str:
    """Return a formula that is true if any of the conditions is.

    >>> any_of(["Fee<0", "Fee>1"])
    'OR(Fee<0,Fee>1)'
    """
    return f"OR({','.join(conditions)})"
