"""The Working sheet of a plan that runs date by date: a line for each date, rounded as the bank rounds."""

from decimal import Decimal

from ....finance.bank import BankAccount
from ....finance.plan import Solve
from ....report.workbook import in_cents, literal
from .chains import Span, amount_name, plus, rate_suffix, rise_of


class BankChain:
    def __init__(self, account: BankAccount) -> None:
        self.account, self.plan, self.line = account, account.plan, account.timeline
        self.suffixes = [rate_suffix(self.line, stage) for stage in self.line.stages]
        # Interest waits to be added only if some date falls between two additions.
        waits = any(entry.accrued for entry in account.entries)
        self.headers = ["Of that, interest not yet added"] if waits or self.plan.is_simple else []

    def cuts(self) -> list[int]:
        return [cut for entry in self.account.entries[1:] if (cut := self.line.through(entry.tick)) >= 0]

    def opening(self) -> list[str]:
        return [self._as_paid("Start"), *("0" for _ in self.headers)]

    def values(self, tick: int, through: int) -> list[Decimal]:
        return (
            [self.account.interest_to(self.account.entry_through(through), tick)[1]] if self.headers else []
        )

    def answer(self, target: str, last_row: int) -> str:
        plan = self.plan
        if (
            plan.is_simple
            or plan.changes_in_term
            or plan.growth
            or plan.has_part_period
            or not self.line.streams
        ):
            return ""
        terms = f"PaymentRate,{self.line.periods_to(self.line.end)}"
        formulas = {Solve.PMT: f"PMT({terms},Start", Solve.PV: f"PV({terms},Payment"}
        if plan.solve not in formulas:
            return ""
        return in_cents(f"{formulas[plan.solve]},-{target},{int(plan.in_advance)})", plan.places)

    def formulas(self, span: Span, row: int) -> list[str]:
        paid_in, taken_out = [f"B{row - 1}"], [f"C{row - 1}"]
        # Those at the start of the line earn its interest; those at its end do not.
        early, late = [f"D{row - 1}"], list[str]()
        for stream in self.line.stages[span.stage].streams:
            for index in range(stream.made_through(span.since), stream.made_through(span.through)):
                amount = self._as_paid(amount_name(stream.change) + rise_of(self.line, stream, index))
                (paid_in if stream.amount > 0 else taken_out).append(amount)
                (early if stream.date(index) < span.tick else late).append(amount)
        totals, opening, waiting = [plus(*paid_in), "-".join(taken_out)], plus(*early), f"E{row - 1}"
        earning = f"{opening}-{waiting}" if self.plan.is_simple else opening
        interest = f"({earning})*{self._rate(span)}"
        if not self.headers:
            return [*totals, self._as_paid(plus(opening, self._as_paid(interest), *late))]
        is_added = span.tick % self.account.adding_gap == 0 or span.through >= self.account.entries[-1].tick
        if is_added:
            return [
                *totals,
                self._as_paid(plus(f"{opening}-{waiting}", self._as_paid(f"{waiting}+{interest}"), *late)),
                "0",
            ]
        return [*totals, plus(opening, f"E{row}-{waiting}", *late), f"{waiting}+{interest}"]

    def _rate(self, span: Span) -> str:
        suffix, years = self.suffixes[span.stage], self.line.time(span.tick - span.start)
        if self.plan.is_simple or years * self.plan.compounding == 1:
            return f"{'NetRate' if self.plan.in_periods else 'NominalRate'}{suffix}*{literal(years)}"
        return f"(YearFactor{suffix}^{literal(years)}-1)"

    def _as_paid(self, formula: str) -> str:
        return in_cents(formula, self.plan.places) if self.plan.in_cents else formula
