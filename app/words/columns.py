"""The schedule's columns, for the page and the workbook alike."""

from decimal import Decimal
from enum import Enum, auto
from typing import NamedTuple

from ..finance.projection import Result
from ..finance.schedule import Row
from .labels import Labels


class Figure(Enum):
    OPENING = auto()
    PAID_IN = auto()
    TAKEN_OUT = auto()
    INTEREST = auto()
    PRINCIPAL = auto()
    CLOSING = auto()
    REAL_CLOSING = auto()


class Column(NamedTuple):
    heading: str
    figure: Figure
    is_negated: bool = False

    def amounts(self, rows: list[Row]) -> list[Decimal]:
        match self.figure:
            case Figure.OPENING:
                amounts = [row.opening for row in rows]
            case Figure.PAID_IN:
                amounts = [row.payments + row.taken_out for row in rows]
            case Figure.TAKEN_OUT:
                amounts = [row.taken_out for row in rows]
            case Figure.INTEREST:
                amounts = [row.interest for row in rows]
            case Figure.PRINCIPAL:
                amounts = [row.payments + row.taken_out + row.interest for row in rows]
            case Figure.CLOSING:
                amounts = [row.closing for row in rows]
            case Figure.REAL_CLOSING:
                amounts = [row.real_closing for row in rows]
        return [-amount for amount in amounts] if self.is_negated else amounts


def columns_of(result: Result, labels: Labels) -> list[Column]:
    debt = labels.is_debt
    paid_in = Column("Payment" if debt else labels.paid_in, Figure.PAID_IN)
    taken_out = [Column(labels.taken_out, Figure.TAKEN_OUT, not debt)] if result.taken_out else []
    if debt:
        interest = Column("Interest", Figure.INTEREST, is_negated=True)
        repaid = [paid_in, interest, Column("Principal", Figure.PRINCIPAL)] if result.paid_in else [interest]
        columns = [*repaid, *taken_out, Column("Still owed", Figure.CLOSING, is_negated=True)]
    else:
        moved = [paid_in, *taken_out] if result.paid_in or not taken_out else taken_out
        columns = [
            Column("Opening", Figure.OPENING),
            *moved,
            Column(labels.interest, Figure.INTEREST),
            Column("Closing", Figure.CLOSING),
        ]
    if result.plan.inflation:
        columns.append(Column("In today’s money", Figure.REAL_CLOSING, debt))
    return columns


def whole_plan(result: Result) -> Row:
    """The totals, as one row."""
    net = result.paid_in - result.taken_out
    return Row(
        0,
        result.present_value,
        net,
        result.interest,
        result.future_value,
        result.real_value,
        result.taken_out,
    )
