"""Which rows and columns the Working sheet needs, whatever is typed into the shaded cells.

Dates are ticks of a `Timeline`, which counts time in whole numbers so that every date is exact.
"""

from bisect import bisect_left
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
from ..cells import Format, assign_letters, round_money

SHEET_NAME = "Working"

# The Working sheet's headings. A plan has only the columns that it needs. The first column is the time, and
# each one-off or yearly amount has a column of its own.
RATE = "Rate"  # for the time since the previous row
PAYMENT_RATE = "Rate on payments"
OPENING = "Opening"
INTEREST = "Interest"
PENDING_INTEREST = "Interest not yet added"
WITH_INTEREST = "With interest"
PAYMENT = "Payment"
GAP = "Gap to the target"
TARGET_REACHED = "Target reached"  # 1 from the row in which it is reached, and 0 before
SIDE = "Savings (1) or debt (−1)"  # the sign of the first balance that is not zero
INTEREST_CROSSED = "Interest passed zero"  # 1 in the row in which that ends the plan
ZERO_REACHED = "Zero reached"  # 1 from the row in which it is reached, and 0 before
CUT = "Cut to leave zero"  # the correction to the last amount, or interest, of a plan that ends at zero
CLOSING = "Closing"
FROM_PAYMENTS = "Part from payments"
TOTAL_IN = "Start and all paid in"
NET_IN = "Less all taken out"
# These four find an unknown amount.
GROWTH = "Growth from here on"
PAYMENT_GROWTH = "A payment’s growth from here on"
KNOWN_GROWN = "Known amounts, grown"
UNIT_GROWN = "Each 1 of the answer, grown"

# Counts the Working and Schedule sheets together. More rows of formulas would take seconds to write.
_MAX_FORMULA_ROWS = 4000
# If the time is the unknown, there are rows for twice the answer and this many more years.
_SPARE_YEARS = 10
# A spreadsheet keeps 15 digits, and one of them is needed for rounding.
_RELIABLE_DIGITS = 14

_UNKNOWN_NAMES = {
    Unknown.PV: "Start",
    Unknown.PMT: "Payment",
    Unknown.RATE: "TypedRate",
    Unknown.TIME: "Term",
}


class WorkingLayout:
    """The Working sheet's rows and columns.

    Row 0 is the start, and each later row is a date on which something can happen.
    """

    def __init__(self, result: Result, schedule: AccountSchedule) -> None:
        plan = result.plan
        self.plan = plan
        self.result = result
        self.schedule = schedule
        # This has every date that a change to a shaded cell could need, so it can differ from the result's.
        self.timeline = Timeline(_widen_plan(plan, schedule))
        has_amounts = bool(self.timeline.streams)

        self.solves_for_time = plan.solve is Unknown.TIME
        # With nothing but a starting amount, the time is a formula, and need not be whole periods.
        self.has_exact_time = self.solves_for_time and not (plan.pmt or plan.changes or plan.in_cents)
        # Otherwise it is found by checking each period's row against the target.
        self.checks_target = self.solves_for_time and not self.has_exact_time
        # Whether a target of 0 would make the last amount absorb the rounding, to end on exactly zero.
        self.may_settle = plan.in_cents and plan.solve not in (Unknown.FV, Unknown.TIME)
        # Whether the payments compound at a rate of their own.
        self.has_payment_rate = plan.method is Method.SEPARATE and not plan.runs_by_date and has_amounts
        # The first column counts time in periods of this length.
        self.periods_per_year = plan.frequency if has_amounts or plan.in_cents else schedule.per_year
        self.time_heading = period_name(plan, self.periods_per_year).capitalize()

        # Both are keyed by the suffix of the rate's names: "" for the opening rate, and "_2" for change 2.
        self.rates = {"": convert_rate(self.timeline.plan, plan.rate)}
        self._rate_starts = {"": 0}
        for number, change in enumerate(self.timeline.plan.changes, 1):
            if change.kind is ChangeKind.RATE:
                self.rates[f"_{number}"] = convert_rate(self.timeline.plan, change.amount)
                self._rate_starts[f"_{number}"] = self.timeline.tick(change.after)

        # The date on which each row of the Schedule sheet ends.
        row_length = self.timeline.ticks_per_year // schedule.per_year
        self.schedule_dates = [*range(row_length, self.timeline.end, row_length), self.timeline.end]
        self._interest_interval = self._find_interest_interval()
        self.dates = self._list_dates()

        self.columns = self._choose_columns()
        self._letters = assign_letters(self.columns)
        # The columns that can end the plan before the last row.
        self.end_flags = [heading for heading in (TARGET_REACHED, ZERO_REACHED) if heading in self.columns]

    def _find_interest_interval(self) -> int:
        """Return the ticks between additions of interest, for a plan that is run date by date."""
        times_a_year = self.plan.compounding if self.plan.has_simple_interest else self.plan.rows_per_year
        if times_a_year == Compounding.NEVER:
            return self.timeline.end
        return self.timeline.ticks_per_year // times_a_year

    def _list_dates(self) -> list[int]:
        """Return each row's date. Row 1 has date 0 too, if an amount is due at the very start."""
        timeline = self.timeline
        dates = set(self.schedule_dates)
        dates.update(start for start in self._rate_starts.values() if start > 0)
        for stream in timeline.streams:
            dates.update(stream.dates(-1, timeline.end))
        if self.plan.runs_by_date:
            dates.update(range(self._interest_interval, timeline.end, self._interest_interval))
        if self.checks_target:
            dates.update(range(timeline.ticks_per_period, timeline.end, timeline.ticks_per_period))
        return [0, *sorted(dates)]

    def _choose_columns(self) -> dict[str, Format]:
        streams = self.timeline.streams
        has_pending_interest = not all(self.adds_interest(date) for date in self.dates)
        may_end_at_zero = bool(streams) and self._may_end_at_zero()
        interest_may_stop = may_end_at_zero and self.plan.has_simple_interest and not self.may_settle
        solves_for_amount = self.plan.solved_amount is not None
        # Each heading, its format, and whether this plan needs it.
        candidates = [
            (self.time_heading, Format.PLAIN, True),
            (RATE, Format.PERCENT, True),
            (PAYMENT_RATE, Format.PERCENT, self.has_payment_rate),
            (OPENING, Format.MONEY, True),
            (INTEREST, Format.MONEY, True),
            (PENDING_INTEREST, Format.MONEY, has_pending_interest),
            (WITH_INTEREST, Format.MONEY, True),
            *((stream_heading(stream), Format.MONEY, True) for stream in streams),
            (GAP, Format.MONEY, self.checks_target),
            (TARGET_REACHED, Format.PLAIN, self.checks_target),
            (SIDE, Format.PLAIN, interest_may_stop),
            (INTEREST_CROSSED, Format.PLAIN, interest_may_stop),
            (ZERO_REACHED, Format.PLAIN, may_end_at_zero),
            (CUT, Format.MONEY, may_end_at_zero),
            (CLOSING, Format.MONEY, True),
            (FROM_PAYMENTS, Format.MONEY, self.has_payment_rate),
            (TOTAL_IN, Format.MONEY, True),
            (NET_IN, Format.MONEY, True),
            (GROWTH, Format.FACTOR, solves_for_amount),
            (PAYMENT_GROWTH, Format.FACTOR, solves_for_amount and self.has_payment_rate),
            (KNOWN_GROWN, Format.MONEY, solves_for_amount),
            (UNIT_GROWN, Format.FACTOR, solves_for_amount),
        ]
        return {heading: column_format for heading, column_format, is_needed in candidates if is_needed}

    def _may_end_at_zero(self) -> bool:
        """Return whether to include the columns that end the plan at zero."""
        return self.plan.solve in (Unknown.FV, Unknown.TIME) or self.may_settle

    @cached_property
    def earliest_end(self) -> int:
        """The first date that can end the plan at zero. One that settles ends early only through rounding."""
        account = self.result.account
        if self.may_settle and isinstance(account, BankAccount):
            return account.find_final_stretch_start(account.timeline.last_flow_tick)
        return 0

    @cached_property
    def addresses(self) -> list[dict[str, str]]:
        """Each cell's address within the sheet, by row and then by heading."""
        addresses = []
        for row in range(len(self.dates)):
            sheet_row = str(row + 2)
            addresses.append({heading: letter + sheet_row for heading, letter in self._letters.items()})
        return addresses

    @property
    def last_row(self) -> int:
        return len(self.dates) - 1

    def adds_interest(self, date: int) -> bool:
        """Return whether interest joins the balance on that date, rather than waiting for a later one."""
        return not self.plan.runs_by_date or date % self._interest_interval == 0 or date == self.timeline.end

    def rate_suffix(self, row: int) -> str:
        """Return the suffix of the names of the rates in force between the previous row and this one."""
        started = [suffix for suffix, start in self._rate_starts.items() if start <= self.dates[row - 1]]
        return started[-1]

    def find_row(self, date: int) -> int:
        """Return the first row after row 0 whose date is that one or later."""
        return bisect_left(self.dates, date, lo=1)

    def cell_ref(self, heading: str, row: int) -> str:
        """Return another sheet's reference to a cell, such as "Working!D14"."""
        return f"{SHEET_NAME}!{self._letters[heading]}{row + 2}"

    def last_cell_ref(self, heading: str) -> str:
        """Return another sheet's reference to a cell in the last row, even if the plan ends earlier."""
        return self.cell_ref(heading, self.last_row)

    def column_ref(self, heading: str) -> str:
        """Return another sheet's reference to a whole column, without its heading."""
        return f"{self.cell_ref(heading, 0)}:{self._letters[heading]}{self.last_row + 2}"

    def round_money(self, formula: str) -> str:
        """Return a formula that rounds `formula` to the currency's decimal places."""
        return round_money(formula, self.plan.places)

    def as_paid(self, formula: str) -> str:
        """Return the formula for an amount as it is paid: rounded only if the plan runs in whole cents."""
        return self.round_money(formula) if self.plan.in_cents else formula


def try_build_layout(result: Result, schedule: AccountSchedule) -> WorkingLayout | None:
    """Return the layout, or None for a plan that formulas cannot hold, whose workbook is of plain values."""
    plan = result.plan
    rows_depend_on_answer = plan.solve is Unknown.TIME and not plan.pmt and plan.runs_by_date
    if not plan.term or rows_depend_on_answer or result.account.size >= max_exact_amount(plan):
        return None
    # A sheet that stops at zero needs an amount to stop at, and simple interest can get there after the last.
    if plan.solve is Unknown.TIME and plan.stops and plan.has_simple_interest and not result.stop:
        return None
    try:
        layout = WorkingLayout(result, schedule)
    except NoSolution:
        # A rate can be too low for payments that the widened plan has and the real one does not.
        return None
    if len(layout.dates) + len(layout.schedule_dates) > _MAX_FORMULA_ROWS:
        return None
    return layout


def _widen_plan(plan: Plan, schedule: AccountSchedule) -> Plan:
    """Return a plan with every date that the sheet should have rows for.

    Every amount becomes 1, so that an amount of 0 gets its dates too. An unknown time gets years to spare.
    """
    payment = ZERO if not plan.pmt and payment_decides_rows(plan, schedule) else ONE
    if plan.solve is Unknown.TIME:
        years_needed = ceil(plan.term)
        rows_per_year = max(plan.frequency, plan.dates_per_year) + schedule.per_year
        years_that_fit = (_MAX_FORMULA_ROWS - 1) // rows_per_year
        years_wanted = min(2 * years_needed + _SPARE_YEARS, years_that_fit, plan.max_term)
        plan = plan._replace(term=Fraction(max(years_needed, years_wanted)))
    changes = tuple(
        change if change.kind is ChangeKind.RATE else change._replace(amount=ONE)
        for change in plan.changes_in_term
    )
    return plan._replace(pmt=payment, changes=changes)


def payment_decides_rows(plan: Plan, schedule: AccountSchedule) -> bool:
    """Return whether the site runs the plan on other dates, or shows other rows, when the payment is 0."""
    if plan.solve is Unknown.TIME and not plan.changes:
        return True
    has_row_per_period = schedule.by_period or (plan.in_cents and not plan.has_simple_interest)
    return has_row_per_period and plan._replace(pmt=ZERO).rows_per_year != plan.frequency


def max_exact_amount(plan: Plan) -> Decimal:
    """Return the amount past which a spreadsheet's digits no longer reach the cents."""
    return Decimal(10) ** (_RELIABLE_DIGITS - plan.places)


def stream_heading(stream: Stream) -> str:
    """Return the heading of the column that holds a stream's amounts. All regular payments share one."""
    if stream.is_regular or stream.change_index is None:
        return PAYMENT
    return f"Change {stream.change_index + 1}"


def amount_name(change_index: int | None) -> str:
    """Return the name of the Plan cell that holds a change's amount, or for None the opening payment."""
    return "Payment" if change_index is None else f"Amount_{change_index + 1}"


def typed_amount(plan: Plan, stream: Stream) -> Decimal:
    """Return a stream's amount as it was typed, before any rise."""
    return plan.pmt if stream.change_index is None else plan.changes[stream.change_index].amount


def unknown_name(plan: Plan) -> str:
    """Return the name of the input that was solved for, or "" if the question is the future value."""
    if plan.unknown_change:
        return amount_name(plan.changes.index(plan.unknown_change))
    return _UNKNOWN_NAMES.get(plan.solve, "")
