"""One row a month, from now to `until`. Each row decides by formula whether the money has run out."""

from decimal import Decimal

from ....finance.arithmetic import ZERO
from ....finance.retirement.plan import Change
from ....finance.retirement.result import Result
from ....finance.retirement.walk import NOISE
from ....report.workbook import Cell, Sheet, letters_of

DUE, OPENING, INTEREST, PAID, CLOSING = (
    "Net amount due",
    "Opening",
    "Interest",
    "Paid in or taken out",
    "Closing",
)
REAL, RAN_OUT, NEEDED, ENOUGH = "In today’s money", "Has run out", "Needed, saving no more", "Has that much"
KINDS = {"income": "Income", "cost": "Cost", "receive": "One-off in", "spend": "One-off out"}
# A spreadsheet's arithmetic is inexact, so a shortfall this small is none.
SLACK = "0.000001"
_CITED = ("Month", "Whole years", "Saving", DUE, OPENING, INTEREST, PAID, CLOSING, RAN_OUT, NEEDED)
# More formulas would take seconds to write, so a larger sheet is of plain values.
_MOST_CELLS = 34_000
_COUNTS = ("Month", "Whole years", RAN_OUT, ENOUGH)


class MonthsSheet:
    name = "Months"

    def __init__(self, result: Result) -> None:
        self.result, self.plan = result, result.plan
        self._changes = {f"{KINDS[it.kind]} {n}": (n, it) for n, it in enumerate(self.plan.changes, 1)}
        self._headings = [
            *("Month", "Age", "Whole years", "Saving", "Spending", *self._changes, DUE),
            *(OPENING, INTEREST, PAID, CLOSING, REAL, RAN_OUT, NEEDED, ENOUGH),
        ]
        self._letters = letters_of(self._headings)
        self.has_formulas = self.plan.months * len(self._headings) <= _MOST_CELLS
        self._amounts = {name: result.months.amounts_of(it) for name, (_, it) in self._changes.items()}

    def cell(self, heading: str, month: int) -> str:
        """For another sheet to refer to."""
        return f"{self.name}!{self._at(heading, month)}"

    def cells(self, heading: str, first: int = 0, last: int | None = None) -> str:
        return f"{self.cell(heading, first)}:{self._at(heading, self.plan.months if last is None else last)}"

    def sheet(self) -> Sheet:
        plan = self.plan
        regular = self.result.months.regular(
            plan.own_saving + plan.matched, plan.spending, plan.working_months
        )
        rows = []
        for month, amount in enumerate(regular):
            values, formulas = self._values(month, amount), self._formulas(month) if self.has_formulas else {}
            rows.append([Cell(values[heading], formulas.get(heading, "")) for heading in self._headings])
        looks = {heading: "plain" if heading in (*_COUNTS, "Age") else "money" for heading in self._headings}
        return Sheet(self.name, looks, rows, rows_used="MonthsRows")

    def _at(self, heading: str, month: int) -> str:
        return f"{self._letters[heading]}{month + 2}"

    def _formulas(self, month: int) -> dict[str, str]:
        now, before, after = ({it: self._at(it, month + k) for it in _CITED} for k in (0, -1, 1))
        k, years, grown = now["Month"], now["Whole years"], f"{now[OPENING]}+{now[INTEREST]}"
        prices, was_out = f"(1+Inflation)^({k}/12)", f"{before[RAN_OUT]}=1" if month else ""
        paid, is_out = f"MAX({now[DUE]},-({grown}))", f"{grown}+{now[DUE]}<-{SLACK}"
        formulas = {
            "Age": f"ROUND(Age+{k}/12,2)",
            **{name: _change(n, change, k, years) for name, (n, change) in self._changes.items()},
            DUE: f"SUM({now['Saving']}:{self._at(self._headings[4 + len(self._changes)], month)})",
            OPENING: before[CLOSING] if month else "Savings",
            PAID: f"IF({was_out},0,{paid})" if month else paid,
            CLOSING: f"{grown}+{now[PAID]}",
            REAL: f"{now[CLOSING]}/{prices}",
            RAN_OUT: f"IF(OR({was_out},{is_out}),1,0)" if month else f"IF({is_out},1,0)",
            NEEDED: f"MAX(0,{after[NEEDED]}-{after[DUE]}+{after['Saving']})/(1+{_rate(after['Month'])})",
            ENOUGH: f"IF({now[CLOSING]}>={now[NEEDED]}-{SLACK},1,0)",
        }
        if month:
            formulas["Whole years"] = f"INT(({k}-1)/12)"
            formulas["Saving"] = f"IF({k}<=WorkingMonths,AllSaving*(1+Growth)^{years},0)"
            formulas["Spending"] = f"IF({k}>WorkingMonths,-Spending*(1+Inflation)^{years},0)"
            formulas[INTEREST] = f"{now[OPENING]}*{_rate(k)}"
        return formulas | {NEEDED: f"Leave*{prices}"} if month == self.plan.months else formulas

    def _values(self, month: int, regular: Decimal) -> dict[str, Decimal | int]:
        result, plan, months = self.result, self.plan, self.result.months
        opening = _or_zero(result.balances, month - 1) if month else plan.savings
        paid, closing = _or_zero(result.flows, month), _or_zero(result.balances, month)
        return {
            "Month": month,
            "Age": round(Decimal(plan.age + month) / 12, 2),
            "Whole years": max(month - 1, 0) // 12,
            "Saving": max(ZERO, regular),
            "Spending": min(ZERO, regular),
            **{name: amounts.get(month, ZERO) for name, amounts in self._amounts.items()},
            DUE: regular + months.others[month],
            OPENING: opening,
            INTEREST: closing - paid - opening,
            PAID: paid,
            CLOSING: closing,
            REAL: closing / months.prices(month),
            RAN_OUT: int(result.ran_out and month >= result.last_month),
            NEEDED: result.needs[month],
            ENOUGH: int(result.needs[month] - closing <= NOISE),
        }


def _or_zero(amounts: list[Decimal], month: int) -> Decimal:
    """Nothing moves once the money has run out."""
    return amounts[month] if month < len(amounts) else ZERO


def _rate(month: str) -> str:
    return f"IF({month}<=WorkingMonths,MonthlyRate,MonthlyRateRetired)"


def _change(number: int, change: Change, month: str, years: str) -> str:
    amount = f"{'-' * change.is_outgoing}Amount_{number}"
    if change.is_real:
        amount += f"*(1+Inflation)^{years if change.is_monthly else f'({month}/12)'}"
    if not change.is_monthly:
        return f"IF({month}=Month_{number},{amount},0)"
    return f"IF(AND({month}>Month_{number},{month}<=LastMonth_{number}),{amount},0)"
