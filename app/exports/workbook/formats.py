"""How the workbook's cells look, and how exact numbers are written into formulas."""

from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from ...finance.plan import Plan
from ...words.figures import Writer

# XlsxWriter has no type hints.
Book: TypeAlias = Any
Sheet: TypeAlias = Any
Format: TypeAlias = Any

_INPUT = {"bg_color": "#FFF4CC", "border": 1, "border_color": "#D9C98F"}


def money_format(plan: Plan, places: int) -> str:
    """A spreadsheet supplies its own decimal and grouping marks."""
    style = Writer(plan).style
    prefix, suffix = (f'"{affix}"' if affix else "" for affix in (style.prefix, style.suffix))
    amount = f"{prefix}#,##0{'.' + '0' * places if places else ''}{suffix}"
    return f"{amount};-{amount}"


class Formats:
    def __init__(self, book: Book, plan: Plan) -> None:
        codes = {
            "money": money_format(plan, plan.places),
            "percent": "0.00####%",
            "factor": "0.000000",
            "plain": "General",
        }
        looks = {name: {"num_format": code, "align": "right"} for name, code in codes.items()}
        self.figures: dict[str, Format] = {name: book.add_format(look) for name, look in looks.items()}
        self.inputs: dict[str, Format] = {
            name: book.add_format(look | _INPUT) for name, look in looks.items()
        }
        self.total = book.add_format(looks["money"] | {"bold": True, "top": 1})
        self.words = book.add_format({"text_wrap": True, "align": "right", "valign": "top"})
        self.label = book.add_format({"valign": "top"})
        self.title = book.add_format({"bold": True, "font_size": 14})
        self.heading = book.add_format({"bold": True, "bottom": 1})
        self.header = book.add_format({"bold": True, "bottom": 1, "align": "right", "text_wrap": True})


def cached(value: Decimal) -> float | str:
    return float(value) if value.adjusted() < 308 else "#NUM!"


def literal(value: Fraction) -> str:
    """A fraction such as (7/12), unless it has more digits than a spreadsheet keeps."""
    if value.denominator == 1:
        return str(value)
    return f"({value})" if value.denominator < 10**9 else f"{float(value):.15f}"


def cents(formula: str, plan: Plan) -> str:
    """Rounding twice lets an exact half count as one, though a spreadsheet holds it as 0.00499…"""
    return f"ROUND(ROUND({formula},8),{plan.places})"
