"""Where things are in the sheet of payments, which has a row for each one to the end of the term."""

from collections.abc import Iterator
from fractions import Fraction

from ....finance.dates import DayCount
from ....finance.loan.periods import Worth
from ....finance.loan.plan import Kind, Unknown
from ....finance.loan.result import Result
from ....report.expr import ONE, Expr, Symbol, number, ratio
from ....report.workbook import Entry, in_cents, letters_of
from ..report.told import period_of
from ..working import earned_in, odd_period

YEARS, RATE, EARNS, OPENING = "Years in the period", "Rate a year", "Rate for the period", "Opening"
AGREED, INTEREST, PLANNED, PAYMENT = "Payment as set", "Interest", "Overpayment planned", "Payment"
OVERPAID, CLOSING, UNCHANGED = "Overpaid", "Owed", "Owed without changes"
FIRST_RATE = "TypedRate"

_SPARE_ROWS = 120
# More formulas would take seconds to write, so a longer sheet is of plain values.
_MOST_ROWS = 3500


class Layout:
    def __init__(self, result: Result) -> None:
        self.result, self.periods = result, result.agreement.periods
        loan = self.loan = result.loan
        with_spare = min(2 * result.payments + _SPARE_ROWS, loan.most_payments, _MOST_ROWS)
        self.length = loan.payments or max(with_spare, result.payments)
        self.by_days = loan.day_count is not DayCount.EQUAL
        # By payment: the name of the rate in force, and those of the overpayments.
        self.rate_names = [FIRST_RATE] * (self.length + 1)
        self.planned = [list[str]() for _ in self.rate_names]
        self.rates = {FIRST_RATE: loan.rate}
        for place, (change, span) in enumerate(zip(loan.changes, result.run.changes.spans, strict=True), 1):
            for paid in range(span.start, min(span.stop, self.length + 1), span.step):
                if change.kind is Kind.RATE:
                    self.rate_names[paid], self.rates[f"Change_{place}"] = f"Change_{place}", change.amount
                else:
                    self.planned[paid].append(f"Change_{place}")
        self.early = f"({'+'.join(self.planned[0])})" if self.planned[0] else ""
        has_balloon = bool(loan.balloon)
        self.worths = {
            name: Worth(self.periods, it, has_balloon=has_balloon) for name, it in self.rates.items()
        }

        # By days, no function sets a payment: each rate needs columns that work back from the last one,
        # which make a row about a quarter longer.
        later_rates = len(self.rates) - 1 if self.by_days else 0
        self.has_formulas = self.length * (1 + later_rates / 4) <= _MOST_ROWS
        works_back = self.by_days and self.has_formulas and loan.solve is not Unknown.TIME
        every = self.rates if loan.is_level else [FIRST_RATE]
        self.worked_back = list(every) if works_back else []
        self.columns = self._columns()
        self._letters = letters_of(list(self.columns))

    def _columns(self) -> dict[str, str]:
        overpays, loan = any(self.planned), self.loan
        looks = {"No.": "plain", "Date": "date", YEARS: "factor", RATE: "percent", EARNS: "percent"}
        looks |= dict.fromkeys(
            (OPENING, AGREED, INTEREST, PLANNED, PAYMENT, OVERPAID, CLOSING, UNCHANGED), "money"
        )
        looks |= {heading: "factor" for name in self.worked_back for heading in self.back_headings(name)}
        used = {"Date": loan.start, YEARS: self.by_days, PLANNED: overpays, OVERPAID: overpays}
        used[UNCHANGED] = loan.solve is Unknown.BALLOON
        if not self.has_formulas:
            used |= dict.fromkeys((YEARS, EARNS, AGREED, PLANNED, UNCHANGED), False)
        return {heading: look for heading, look in looks.items() if used.get(heading, True)}

    def back_headings(self, name: str) -> list[str]:
        parts = [
            "Rate for the period",
            "Worth of the payments",
            *["Worth of the balloon"] * bool(self.loan.balloon),
        ]
        return [f"{part}, at {name}" for part in parts]

    def cell(self, heading: str, paid: int) -> str:
        return f"{self._letters[heading]}{paid + 1}"

    def whole(self, heading: str, first: int = 1, last: int = 0) -> str:
        return f"Payments!{self.cell(heading, first)}:{self.cell(heading, last or self.length)}"

    def cents(self, formula: str) -> str:
        return in_cents(formula, self.loan.places)

    def earns(self, name: str, paid: int, sheet: str = "") -> str:
        """The cell that holds what 1 earns in that period, at the rate of that name."""
        if self.by_days:
            return sheet + self.cell(self.back_headings(name)[0], paid)
        return f"{name}_First" if paid == 1 and not self.periods.is_regular else f"{name}_Period"

    def by_day_formula(self, rate: str, paid: int) -> Expr:
        return earned_in(self.loan.rate_type, Symbol(self.cell(YEARS, paid))).given({"r": Symbol(rate)})

    def rate_entries(self) -> Iterator[Entry]:
        """With equal periods, each yearly rate gives one for a period."""
        loan, (whole, part) = self.loan, divmod(self.periods.first_length, 1)
        for name, rate in () if self.by_days else self.rates.items():
            usual = earned_in(loan.rate_type, ratio(Fraction(1, loan.frequency))).given({"r": Symbol(name)})
            label, period = f"Rate per {period_of(loan)}, at {name}", f"{name}_Period"
            yield Entry(label, period, self.periods.usual_rate(rate), "percent", usual)
            if not self.periods.is_regular and name in (FIRST_RATE, self.rate_names[1]):
                first = odd_period(Symbol(period), number(whole), ratio(part)) - ONE
                label = f"Rate for the first period, at {name}"
                yield Entry(label, f"{name}_First", self.worths[name].rates[1], "percent", first)
