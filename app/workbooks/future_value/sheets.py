"""The Working sheet. Each row adds the interest since the last, then what is due, and may end the plan."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ...calculators.future_value.form import Calendar
from ...calculators.future_value.report.schedule import CLOSING as SCHEDULE_CLOSING
from ...calculators.future_value.report.schedule import HEADINGS, PAID_IN, TAKEN_OUT
from ...calculators.future_value.report.schedule import OPENING as SCHEDULE_OPENING
from ...finance.arithmetic import ONE, ZERO, as_decimal
from ...finance.future_value.plan import Plan, Unknown
from ...finance.future_value.result import Result
from ...finance.future_value.schedule import AccountSchedule, ScheduleRow
from ...finance.future_value.timeline import Stream, Timeline, target_balance
from ...report.formulas import Expr
from ..cells import Cell, Sheet, letters_of, literal
from .layout import (
    CLOSING,
    CUT,
    EMPTIED,
    FACTOR,
    FROM_PAYMENTS,
    GAP,
    GROWN,
    INTEREST,
    KNOWN,
    NET,
    OPENING,
    PAYMENT_FACTOR,
    PAYMENT_RATE,
    PENDING,
    PUT_IN,
    RATE,
    REACHED,
    UNIT,
    Layout,
    amount_name,
    heading_of,
)

# What falls due on each date, as a formula of the input that it comes from.


class Due(NamedTuple):
    stream: Stream
    heading: str
    name: str
    typed: Decimal
    risen: Decimal  # what the typed amount has been multiplied by
    rise: str  # the same as a formula, from `*`


def amounts_due(layout: Layout) -> dict[int, list[Due]]:
    """By row."""
    plan, line, amounts = layout.plan, layout.line, defaultdict(list)
    for stream in line.streams:
        heading, name = heading_of(stream), amount_name(stream.change)
        typed = plan.pmt if stream.change is None else plan.changes[stream.change].amount
        for index in range(stream.length):
            due = Due(stream, heading, name, typed, stream.amount_at(index), _rise(line, stream, index))
            amounts[layout.row_of(stream.date(index))].append(due)
    return amounts


def _rise(line: Timeline, stream: Stream, index: int) -> str:
    plan, date = line.plan, stream.date(index)
    if stream.change is None or not plan.changes[stream.change].is_real:
        name, years = "Increase", Fraction(index // plan.frequency if stream.is_regular else 0)
    elif stream.is_regular:
        name, years = "Inflation", Fraction((date if plan.in_advance else date - line.period) // line.year)
    else:
        name, years = "Inflation", line.time(date)
    return f"*(1+{name})^{literal(years)}" if years else ""


# The columns that find an unknown amount: the target less the known amounts, over what 1 of it grows to.


ValuesByRow = list[dict[str, Decimal]]
FormulasByRow = list[dict[str, Expr | str]]


def unknown_name(plan: Plan) -> str:
    if change := plan.unknown_change:
        return amount_name(plan.changes.index(change))
    return {Unknown.PV: "Start", Unknown.PMT: "Payment", Unknown.RATE: "TypedRate", Unknown.TIME: "Term"}.get(
        plan.solve, ""
    )


def answer_formula(layout: Layout) -> str:
    known, unit = (f"SUM({layout.column(heading)})" for heading in (KNOWN, UNIT))
    return layout.as_paid(f"({target_formula(layout.plan)}-{known})/{unit}")


def target_formula(plan: Plan) -> str:
    return "Target*(1+Inflation)^Term" if plan.fv_is_real else "Target"


def add_solving_columns(
    layout: Layout, amounts: dict[int, list[Due]], values: ValuesByRow, formulas: FormulasByRow
) -> None:
    _add_growth(layout, FACTOR, RATE, values, formulas)
    if layout.is_separate:
        _add_growth(layout, PAYMENT_FACTOR, PAYMENT_RATE, values, formulas)
    unknown = unknown_name(layout.plan)

    def add(row: int, name: str, typed: Decimal, risen: Decimal, rise: str, growth: str) -> None:
        heading, worth = (UNIT, risen) if name == unknown else (KNOWN, typed * risen)
        term = layout.addresses[row][growth] + (rise if name == unknown else f"*{name}{rise}")
        values[row][heading] = values[row].get(heading, ZERO) + worth * values[row][growth]
        formulas[row][heading] = f"{formulas[row][heading]}+{term}" if heading in formulas[row] else term

    add(0, "Start", layout.plan.pv, ONE, "", FACTOR)
    for row, its in amounts.items():
        for due in its:
            growth = PAYMENT_FACTOR if layout.is_separate and due.stream.is_regular else FACTOR
            add(row, due.name, due.typed, due.risen, due.rise, growth)


def _add_growth(layout: Layout, growth: str, rate: str, values: ValuesByRow, formulas: FormulasByRow) -> None:
    """Worked back from the end. Simple interest starts to grow only on the date when it is added."""
    values[-1][growth], added = ONE, 0
    for row in range(len(values) - 1, 0, -1):
        if not layout.plan.is_simple or layout.adds_interest(layout.dates[row]):
            added = row
        now = layout.addresses[row]
        values[row - 1][growth] = values[row][growth] + values[row][rate] * values[added][growth]
        formulas[row - 1][growth] = f"{now[growth]}+{now[rate]}*{layout.addresses[added][growth]}"


# The engine's figures for the Working sheet, which a previewer shows without working the formulas.


Values = dict[str, Decimal]


def row_values(layout: Layout, row: int, amounts: list[Due], last: Values) -> Values:
    plan, account, line = layout.plan, layout.result.account, layout.line
    time, before = (line.time(layout.dates[it]) for it in (row, row - 1))
    if layout.has_exact_time:
        time, before = min(time, plan.term), min(before, plan.term)
    tick = account.timeline.tick(min(time, plan.term))
    position, rates = account.until_the_end(tick, tick), layout.rates[layout.suffix(row)]
    has_ended = last[REACHED] or last[EMPTIED]
    is_reached = layout.seeks_time and not account.stop and time >= plan.term
    is_emptied = bool(account.emptied_by and row and tick >= account.emptied_by.tick)

    values: Values = defaultdict(Decimal)
    for due in amounts:
        is_paid = not has_ended and (due.stream.paid_on_last_day or not is_reached)
        values[due.heading] = account.as_paid(due.typed * due.risen) if is_paid else ZERO
    put_in = account.as_paid(plan.pv) + position.paid_in
    moved, net_due = put_in - position.taken_out - last[NET], sum(values.values(), ZERO)
    grown, on_payments = position.balance - moved, rates.payment.over(time - before) - ONE
    interest, is_added = grown - last[CLOSING], layout.adds_interest(layout.dates[row])
    gap = last.get(GAP, ZERO)
    if REACHED in layout.columns and layout.dates[row] % line.period == 0:
        counted = sum((values[due.heading] for due in amounts if due.stream.paid_on_last_day), ZERO)
        gap = target_balance(plan, time) - grown - counted
    rate = (
        rates.nominal * as_decimal(time - before) if plan.is_simple else rates.lump.over(time - before) - ONE
    )
    return {
        **values,
        layout.time: as_decimal(time * layout.per_year),
        RATE: rate,
        PAYMENT_RATE: on_payments,
        OPENING: last[CLOSING],
        INTEREST: interest,
        PENDING: ZERO if is_added or has_ended else last[PENDING] + interest,
        GROWN: grown,
        GAP: gap,
        REACHED: Decimal(is_reached and not layout.has_exact_time),
        EMPTIED: Decimal(is_emptied),
        CUT: moved - net_due,
        CLOSING: position.balance,
        FROM_PAYMENTS: last[FROM_PAYMENTS] * (ONE + on_payments) + values["Payment"],
        PUT_IN: put_in,
        NET: put_in - position.taken_out,
    }


Formulas = dict[str, Expr | str]


def working_sheet(layout: Layout) -> Sheet:
    plan, amounts = layout.plan, amounts_due(layout)
    carried = (CLOSING, PUT_IN, NET)
    start = dict.fromkeys(carried, layout.result.account.as_paid(plan.pv)) | {GAP: plan.fv - plan.pv}
    values = [dict.fromkeys((layout.time, PENDING, FROM_PAYMENTS, REACHED, EMPTIED), ZERO) | start]
    formulas: list[Formulas] = [{**dict.fromkeys(carried, layout.as_paid("Start")), GAP: "Target-Start"}]
    for row in range(1, len(layout.dates)):
        values.append(row_values(layout, row, amounts[row], values[-1]))
        formulas.append(_Row(layout, row, amounts[row]).formulas())
    if plan.solved_amount is not None:
        add_solving_columns(layout, amounts, values, formulas)
    rows = [
        [Cell(figures.get(heading, ""), its.get(heading, "")) for heading in layout.columns]
        for figures, its in zip(values, formulas, strict=True)
    ]
    is_open = layout.flags or layout.seeks_time
    return Sheet("Working", layout.columns, rows, rows_used="WorkingRows" if is_open else "")


class _Row:
    def __init__(self, layout: Layout, row: int, amounts: list[Due]) -> None:
        self.layout, self.plan, self.amounts = layout, layout.plan, amounts
        self.tick, self.suffix = layout.dates[row], layout.suffix(row)
        self.years = layout.line.time(self.tick - layout.dates[row - 1])
        self.now, self.last = layout.addresses[row], layout.addresses[row - 1]
        self.due = self._sum(amounts)

    def formulas(self) -> Formulas:
        """Any that has no column is left out later."""
        formulas = self._rates() | self._interest() | self._amounts() | self._totals()
        if REACHED in self.now:
            formulas |= self._reaching_the_target()
        return formulas | self._reaching_zero() if EMPTIED in self.now else formulas

    def _sum(self, amounts: list[Due]) -> str:
        cells = [self.now[due.heading] for due in amounts]
        return f"({'+'.join(cells)})" if len(cells) > 1 else "".join(cells)

    def _unless_ended(self, formula: str, reached: str = "") -> str:
        flags = [reached if reached and it == REACHED else self.last[it] for it in self.layout.flags]
        return f"IF({'+'.join(flags)}>0,0,{formula})" if flags else formula

    def _rates(self) -> Formulas:
        layout, suffix, periods = self.layout, self.suffix, self.years * self.plan.frequency
        rate = f"YearFactor{suffix}^{literal(self.years)}-1"
        on_payments = (
            f"PaymentRate{suffix}" if periods == 1 else f"(1+PaymentRate{suffix})^{literal(periods)}-1"
        )
        if layout.has_exact_time:
            time = f"MIN({literal(layout.line.time(self.tick) * layout.per_year)},Term*{layout.per_year})"
            gone = f"({self.now[layout.time]}-{self.last[layout.time]})/{layout.per_year}"
            return {layout.time: time, RATE: f"YearFactor^({gone})-1"}
        if self.plan.is_simple or (self.plan.in_cents and self.years * self.plan.compounding == 1):
            rate = f"NominalRate{suffix}*{literal(self.years)}"
        elif periods == 1 and not layout.is_separate:
            rate = on_payments
        return {RATE: rate, PAYMENT_RATE: on_payments}

    def _interest(self) -> Formulas:
        layout, now, last = self.layout, self.now, self.last
        opening, pending = now[OPENING], last.get(PENDING)
        interest = f"{opening}*{now[RATE]}"
        formulas: Formulas = {OPENING: last[CLOSING], GROWN: f"{opening}+{now[INTEREST]}"}
        if layout.is_separate:
            part, paid = last[FROM_PAYMENTS], self._sum([it for it in self.amounts if it.stream.is_regular])
            interest = f"({opening}-{part})*{now[RATE]}+{part}*{now[PAYMENT_RATE]}"
            formulas[FROM_PAYMENTS] = _plus(f"{part}*(1+{now[PAYMENT_RATE]})", paid)
        elif pending and self.plan.is_simple:
            interest = f"({opening}-{pending})*{now[RATE]}"
        if not layout.adds_interest(self.tick):
            formulas[PENDING] = self._unless_ended(f"{pending}+{now[INTEREST]}")
        elif self.plan.in_cents:
            interest = (
                f"{layout.cents(f'{pending}+{interest}')}-{pending}" if pending else layout.cents(interest)
            )
        return formulas | {INTEREST: self._unless_ended(interest)}

    @property
    def _held(self) -> str:
        """What the account would pay out before this row's amounts, with any pending interest rounded."""
        if self.plan.in_cents and not self.layout.adds_interest(self.tick):
            return f"({self.now[GROWN]}-{self.now[PENDING]}+{self.layout.cents(self.now[PENDING])})"
        return self.now[GROWN]

    def _amounts(self) -> Formulas:
        """An amount that opens a period is not paid if the target has just been reached."""
        return {
            due.heading: self._unless_ended(
                self.layout.as_paid(due.name + due.rise),
                "" if due.stream.paid_on_last_day else self.now.get(REACHED, ""),
            )
            for due in self.amounts
        }

    def _reaching_the_target(self) -> Formulas:
        line, now, last = self.layout.line, self.now, self.last
        if self.tick % line.period:
            return {GAP: last[GAP], REACHED: last[REACHED]}
        prices = f"*(1+Inflation)^{literal(line.time(self.tick))}" * self.plan.fv_is_real
        counted = [now[due.heading] for due in self.amounts if due.stream.paid_on_last_day]
        tests = f"{'Stops=0,' * (EMPTIED in now)}{last[GAP]}<>0,{last[GAP]}*{now[GAP]}<=0"
        return {
            GAP: f"ROUND({'-'.join([f'Target{prices}', self._held, *counted])},6)",
            REACHED: f"IF(AND({tests}),1,{last[REACHED]})",
        }

    def _reaching_zero(self) -> Formulas:
        layout, plan, held, due = self.layout, self.plan, self._held, self.due
        settles = layout.may_settle and self.tick == layout.result.account.timeline.last_moment
        if not due or (self.tick < layout.ends_from and not settles):
            return {EMPTIED: self.last[EMPTIED]}
        tests = f"{held}*{due}<0,ROUND(ABS({held})-ABS({due}),6)<=0"
        if settles:
            tests = f"{due}<>0"
        elif plan.in_cents and not layout.may_settle:
            # A last amount takes any remainder under 1% of itself.
            tests = f"{held}*{due}<0,ROUND(ABS({held})-ABS({due})*1.01,6)<0"
        return {
            EMPTIED: f"IF(AND(Stops=1,{tests}),1,{self.last[EMPTIED]})",
            CUT: f"IF({self.now[EMPTIED]}=1,-{held}-{due},0)",
        }

    def _totals(self) -> Formulas:
        layout, now, last = self.layout, self.now, self.last
        cut = now.get(CUT, "") if self.due else ""
        closing = _plus(now[GROWN], self.due)
        if self.plan.in_cents and layout.adds_interest(self.tick):
            closing = f"ROUND({closing},{self.plan.places})"
        elif self.plan.in_cents and REACHED in now:
            closing = f"IF({now[REACHED]}=1,{_plus(self._held, self.due)},{closing})"
        paid_in = [f"MAX({now[due.heading]},0)" for due in self.amounts]
        return {
            CLOSING: f"IF({now[EMPTIED]}=1,0,{closing})" if cut else closing,
            PUT_IN: _plus(last[PUT_IN], *paid_in, cut and f"IF({self.due}>0,{cut},0)"),
            NET: _plus(last[NET], self.due, cut),
        }


def _plus(*terms: str) -> str:
    return "+".join(filter(None, terms))


# The schedule. As on the page, its rows are differences of rounded running totals, and so add up.


class Totals(NamedTuple):
    """Where the Working sheet has them, unrounded."""

    balance: str
    put_in: str
    net: str


def totals_in(layout: Layout, row: int) -> Totals:
    return Totals(*(layout.cell(heading, row) for heading in (SCHEDULE_CLOSING, PUT_IN, NET)))


def paid_in(layout: Layout, start: Totals, end: Totals) -> str:
    """Of the money in and out, the odd cent goes to whichever is still moving at the end, as on the page."""
    plain = f"{layout.cents(end.put_in)}-{layout.cents(start.put_in)}"
    if len(layout.line.streams) < 2:
        return plain
    before, after = (f"{layout.cents(it.net)}+{layout.cents(f'{it.put_in}-{it.net}')}" for it in (start, end))
    return f"IF(LastWay>0,{after}-({before}),{plain})"


def schedule_sheet(result: Result, table: AccountSchedule, unit: str, layout: Layout | None) -> Sheet:
    calendar = Calendar(result.plan.start, result.plan.age)
    line = layout.line if layout else result.account.timeline
    ends = layout.row_ends if layout else [table.tick(number + 1) for number in range(table.length)]
    labels = [unit.capitalize(), *["At its end"] * bool(calendar.label(result.plan.term))]
    letters, left = letters_of([*labels, *HEADINGS]), result.future_value
    figures = table.rows(1, table.length)
    figures += [ScheduleRow(0, left, ZERO, ZERO, left, result.real_value, ZERO)] * (len(ends) - len(figures))
    rows = []
    for number, (tick, row) in enumerate(zip(ends, figures, strict=True), 1):
        formulas = _formulas(layout, letters, number) if layout else ()
        names = [Cell(number), Cell(calendar.label(line.time(tick), short=True))]
        rows.append([*names[: len(labels)], *_cells(row, formulas)])

    net = result.paid_in - result.taken_out
    whole = ScheduleRow(
        0, result.present_value, net, result.interest, left, result.real_value, result.taken_out
    )
    sums = (f"{letters[SCHEDULE_OPENING]}2", "PaidIn", "-TakenOut", "Interest", "FutureValue", "RealValue")
    totals = [*(Cell("Total"), Cell(""))[: len(labels)], *_cells(whole, sums if layout else ())]
    columns = dict.fromkeys(labels, "plain") | dict.fromkeys(HEADINGS, "money")
    can_end = layout and (layout.seeks_time or (layout.flags and not layout.may_settle))
    return Sheet("Schedule", columns, rows, totals, rows_used="ScheduleRows" if can_end else "")


def _cells(row: ScheduleRow, formulas: Sequence[str]) -> list[Cell]:
    moved = (row.payments + row.taken_out, 0 - row.taken_out)
    amounts = (row.opening, *moved, row.interest, row.closing, row.real_closing)
    return list(map(Cell, amounts, formulas or [""] * len(amounts)))


def _formulas(layout: Layout, letters: dict[str, str], number: int) -> list[str]:
    tick, at = layout.row_ends[number - 1], {it: f"{letter}{number + 1}" for it, letter in letters.items()}
    start = _totals_at(layout, layout.row_ends[number - 2]) if number > 1 else totals_in(layout, 0)
    end, years = _totals_at(layout, tick), literal(layout.line.time(tick))
    return [
        f"{letters[SCHEDULE_CLOSING]}{number}" if number > 1 else layout.cents(start.balance),
        paid_in(layout, start, end),
        f"{layout.cents(end.net)}-{layout.cents(start.net)}-{at[PAID_IN]}",
        "-".join(at[heading] for heading in (SCHEDULE_CLOSING, SCHEDULE_OPENING, PAID_IN, TAKEN_OUT)),
        layout.cents(end.balance),
        layout.cents(f"{end.balance}/(1+Inflation)^{f'MIN({years},Term)' if layout.seeks_time else years}"),
    ]


def _totals_at(layout: Layout, tick: int) -> Totals:
    """Where payments open their periods, what is due as a row ends is in the next, if there is one."""
    line, row = layout.line, layout.row_of(tick)
    after = totals_in(layout, row)
    if line.through(tick) == tick:
        return after
    before = totals_in(layout, row - 1)._replace(balance=layout.cell(GROWN, row))
    if layout.seeks_time and any(stream.paid_on_last_day for stream, _ in line.due(tick)):
        is_last = f"Term<={literal(line.time(tick))}"
        return Totals(*(f"IF({is_last},{one},{other})" for one, other in zip(after, before, strict=True)))
    return before
