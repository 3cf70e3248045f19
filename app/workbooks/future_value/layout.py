"""Which rows and columns the Working sheet needs, whatever is typed into the shaded cells."""

from bisect import bisect_left
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from math import ceil

from ...calculators.future_value.report.answer import period_name
from ...finance.arithmetic import ONE, ZERO
from ...finance.future_value.bank_account import BankAccount
from ...finance.future_value.plan import ChangeKind, Method, NoSolution, Plan, Unknown
from ...finance.future_value.result import Result
from ...finance.future_value.schedule import AccountSchedule
from ...finance.future_value.timeline import Stream, Timeline, convert_rate
from ...finance.rates import Compounding
from ..cells import in_cents, letters_of

RATE, OPENING, INTEREST, GROWN, CLOSING = "Rate", "Opening", "Interest", "With interest", "Closing"
PENDING, PAYMENT_RATE, FROM_PAYMENTS = "Interest not yet added", "Rate on payments", "Part from payments"
GAP, REACHED, EMPTIED, CUT = "Gap to the target", "Target reached", "Zero reached", "Cut to leave zero"
PUT_IN, NET = "Start and all paid in", "Less all taken out"
FACTOR, PAYMENT_FACTOR = "Growth from here on", "A payment’s growth from here on"
KNOWN, UNIT = "Known amounts, grown", "Each 1 of the answer, grown"

# Of both sheets together. More would take seconds to write.
MOST_ROWS = 4000
_SPARE_YEARS = 10


class Layout:
    """Row 0 is the start, and each later row is a date on which something can happen."""

    def __init__(self, result: Result, table: AccountSchedule) -> None:
        plan = self.plan = result.plan
        self.result, self.table = result, table
        self.seeks_time = plan.solve is Unknown.TIME
        # With nothing but a starting amount, the time is a formula, and need not be whole periods.
        self.has_exact_time = self.seeks_time and not (plan.pmt or plan.changes or plan.in_cents)
        self.may_settle = plan.in_cents and plan.solve not in (Unknown.FV, Unknown.TIME)
        line = self.line = Timeline(_widened(plan, table))
        self.is_separate = plan.method is Method.SEPARATE and not plan.runs_by_date and bool(line.streams)
        self.per_year = plan.frequency if line.streams or plan.in_cents else table.per_year
        # By the end of their names: the opening rates, and then each change's from its date.
        changes = [(f"_{n}", it) for n, it in enumerate(line.plan.changes, 1) if it.kind is ChangeKind.RATE]
        self.rate_dates = {"": 0} | {suffix: line.tick(it.after) for suffix, it in changes}
        typed = {"": plan.rate} | {suffix: it.amount for suffix, it in changes}
        self.rates = {suffix: convert_rate(line.plan, rate) for suffix, rate in typed.items()}

        span = line.year // table.per_year
        self.row_ends = [*range(span, line.end, span), line.end]
        adding = plan.compounding if plan.is_simple else plan.rows_per_year
        self._adding_gap = line.end if adding == Compounding.NEVER else line.year // adding
        self.dates = self._dates()
        self.time = period_name(plan, self.per_year).capitalize()
        self.amounts = list(dict.fromkeys(map(heading_of, line.streams)))
        self.columns = self._columns()
        self._letters = letters_of(list(self.columns))
        self.flags = [heading for heading in (REACHED, EMPTIED) if heading in self.columns]

    def _dates(self) -> list[int]:
        line = self.line
        dates = {*self.row_ends, *filter(None, self.rate_dates.values())}
        dates.update(*(stream.dates(-1, line.end) for stream in line.streams))
        if self.plan.runs_by_date:
            dates.update(range(self._adding_gap, line.end, self._adding_gap))
        if self.seeks_time and not self.has_exact_time:
            dates.update(range(line.period, line.end, line.period))
        return [0, *sorted(dates)]

    def _columns(self) -> dict[str, str]:
        solves = self.plan.solved_amount is not None
        is_used = {
            (PAYMENT_RATE, FROM_PAYMENTS): self.is_separate,
            (PENDING,): not all(map(self.adds_interest, self.dates)),
            (GAP, REACHED): self.seeks_time and not self.has_exact_time,
            (EMPTIED, CUT): bool(self.amounts) and self._may_end_at_zero(),
            (FACTOR, KNOWN, UNIT): solves,
            (PAYMENT_FACTOR,): solves and self.is_separate,
        }
        unused = {heading for headings, used in is_used.items() if not used for heading in headings}
        looks = dict.fromkeys((self.time, REACHED, EMPTIED), "plain")
        looks |= dict.fromkeys((RATE, PAYMENT_RATE), "percent")
        looks |= dict.fromkeys((FACTOR, PAYMENT_FACTOR, UNIT), "factor")
        every = (
            *(self.time, RATE, PAYMENT_RATE, OPENING, INTEREST, PENDING, GROWN, *self.amounts),
            *(GAP, REACHED, EMPTIED, CUT, CLOSING, FROM_PAYMENTS, PUT_IN, NET),
            *(FACTOR, PAYMENT_FACTOR, KNOWN, UNIT),
        )
        return {heading: looks.get(heading, "money") for heading in every if heading not in unused}

    def _may_end_at_zero(self) -> bool:
        """A plan whose money all goes one way is spared the columns, unless it was asked to stop."""
        plan = self.plan
        if plan.solve not in (Unknown.FV, Unknown.TIME):
            return self.may_settle
        goes_both_ways = (
            min(amounts := [plan.pv, plan.pmt, *(it.amount for it in plan.changes)]) < 0 < max(amounts)
        )
        return goes_both_ways or asks_to_stop(self.result) or (self.seeks_time and plan.in_cents)

    @cached_property
    def ends_from(self) -> int:
        """The first date that can end the plan. One that settles ends early only through rounding."""
        account = self.result.account
        if self.may_settle and isinstance(account, BankAccount):
            return account.last_stretch(account.timeline.last_moment)
        return 0

    def adds_interest(self, tick: int) -> bool:
        return not self.plan.runs_by_date or tick % self._adding_gap == 0 or tick == self.line.end

    def suffix(self, row: int) -> str:
        """Of the names of the rates that hold up to that row."""
        return [suffix for suffix, date in self.rate_dates.items() if date <= self.dates[row - 1]][-1]

    def row_of(self, tick: int) -> int:
        return bisect_left(self.dates, tick, 1)

    @cached_property
    def addresses(self) -> list[dict[str, str]]:
        """By row, and then by heading."""
        numbers = (str(row + 2) for row in range(len(self.dates)))
        return [{heading: letter + it for heading, letter in self._letters.items()} for it in numbers]

    def cell(self, heading: str, row: int = -1) -> str:
        """For another sheet to refer to; that of the last row unless told."""
        return f"Working!{self._letters[heading]}{row % len(self.dates) + 2}"

    def column(self, heading: str) -> str:
        return f"{self.cell(heading, 0)}:{self._letters[heading]}{len(self.dates) + 1}"

    def cents(self, formula: str) -> str:
        return in_cents(formula, self.plan.places)

    def as_paid(self, formula: str) -> str:
        return self.cents(formula) if self.plan.in_cents else formula


def layout_of(result: Result, table: AccountSchedule) -> Layout | None:
    """Returns None for a plan that formulas cannot hold, whose workbook is of plain values."""
    plan = result.plan
    # Which rows these have depends on the answer.
    is_unsettled = plan.solve is Unknown.TIME and not plan.pmt and plan.runs_by_date
    if not plan.term or is_unsettled or result.account.size >= largest_amount(plan):
        return None
    # A rate can be too low for payments that the plan does not have yet.
    with suppress(NoSolution):
        layout = Layout(result, table)
        return layout if len(layout.dates) + len(layout.row_ends) <= MOST_ROWS else None
    return None


def asks_to_stop(result: Result) -> bool:
    return result.plan.stop_at_zero and not result.stop_is_implied


def largest_amount(plan: Plan) -> Decimal:
    """Past this, a spreadsheet's 15 digits no longer reach the cents."""
    return Decimal(10) ** (14 - plan.places)


def payment_sets_rows(plan: Plan, table: AccountSchedule) -> bool:
    """Whether the site runs the plan on other dates, or shows other rows, when the payment is 0."""
    has_rows = table.by_period or (plan.in_cents and not plan.is_simple)
    if plan.solve is Unknown.TIME and not plan.changes:
        return True
    return has_rows and plan._replace(pmt=ZERO).rows_per_year != plan.frequency


def heading_of(stream: Stream) -> str:
    return "Payment" if stream.is_regular or stream.change is None else f"Change {stream.change + 1}"


def amount_name(change: int | None) -> str:
    return "Payment" if change is None else f"Amount_{change + 1}"


def _widened(plan: Plan, table: AccountSchedule) -> Plan:
    """Every amount is 1, so that one of 0 has its dates too. An unknown time has some to spare."""
    payment = ZERO if not plan.pmt and payment_sets_rows(plan, table) else ONE
    if plan.solve is Unknown.TIME:
        years = ceil(plan.term)
        room = (MOST_ROWS - 1) // (max(plan.frequency, plan.dates_per_year) + table.per_year)
        plan = plan._replace(term=Fraction(max(years, min(2 * years + _SPARE_YEARS, room, plan.max_term))))
    changes = (it if it.kind is ChangeKind.RATE else it._replace(amount=ONE) for it in plan.changes_in_term)
    return plan._replace(pmt=payment, changes=tuple(changes))
