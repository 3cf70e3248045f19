"""The Working sheet, which runs the plan from date to date.

Each row adds the interest since the previous row, then adds the amounts that are due, and may end the plan.
Its formulas and the site's figures for the same cells are built separately, and then paired by heading.
"""

from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ...finance.arithmetic import ONE, ZERO, as_decimal, sign
from ...finance.future_value.timeline import Stream, Timeline, target_balance
from ..cells import Cell, Sheet, format_fraction
from .layout import (
    CLOSING,
    CUT,
    FROM_PAYMENTS,
    GAP,
    GROWTH,
    INTEREST,
    INTEREST_CROSSED,
    KNOWN_GROWN,
    NET_IN,
    OPENING,
    PAYMENT,
    PAYMENT_GROWTH,
    PAYMENT_RATE,
    PENDING_INTEREST,
    RATE,
    SHEET_NAME,
    SIDE,
    TARGET_REACHED,
    TOTAL_IN,
    UNIT_GROWN,
    WITH_INTEREST,
    ZERO_REACHED,
    WorkingLayout,
    amount_name,
    stream_heading,
    typed_amount,
    unknown_name,
)

# One row's figures and formulas, by heading. Any for which the sheet has no column are dropped at the end.
_Values = dict[str, Decimal]
_Formulas = dict[str, str]


class _AmountDue(NamedTuple):
    """One amount that falls due in a row."""

    stream: Stream
    heading: str  # of its column
    name: str  # of the Plan cell that it comes from
    typed: Decimal  # the value of that cell
    rise: Decimal  # the factor by which it has risen since the start
    rise_formula: str  # that factor as the end of a product, such as "*(1+Increase)^2"; empty at first


def build_working_sheet(layout: WorkingLayout) -> Sheet:
    """Return the Working sheet, with a row for each of the layout's dates."""
    amounts_by_row = _list_amounts_due(layout)
    values = [_start_values(layout)]
    formulas = [_start_formulas(layout)]
    for row in range(1, len(layout.dates)):
        values.append(_row_values(layout, row, amounts_by_row[row], values[-1]))
        formulas.append(_RowFormulas(layout, row, amounts_by_row[row]).build())
    if layout.plan.solved_amount is not None:
        _add_solving_columns(layout, amounts_by_row, values, formulas)

    rows = [
        [Cell(row_values.get(heading, ""), row_formulas.get(heading, "")) for heading in layout.columns]
        for row_values, row_formulas in zip(values, formulas, strict=True)
    ]
    end_can_move = layout.end_flags or layout.solves_for_time
    return Sheet(SHEET_NAME, layout.columns, rows, rows_used_name="WorkingRows" if end_can_move else "")


def _list_amounts_due(layout: WorkingLayout) -> list[list[_AmountDue]]:
    """Return the amounts that fall due in each row."""
    amounts_by_row: list[list[_AmountDue]] = [[] for _ in layout.dates]
    for stream in layout.timeline.streams:
        heading = stream_heading(stream)
        name = amount_name(stream.change_index)
        typed = typed_amount(layout.plan, stream)
        for index in range(stream.length):
            # In the layout's timeline every typed amount is 1, so a stream's amount is just its rise.
            rise = stream.amount_at(index)
            due = _AmountDue(
                stream, heading, name, typed, rise, _rise_formula(layout.timeline, stream, index)
            )
            amounts_by_row[layout.find_row(stream.tick_at(index))].append(due)
    return amounts_by_row


def _rise_formula(timeline: Timeline, stream: Stream, index: int) -> str:
    """Return the text that multiplies a typed amount up to the one at `index`, if that has risen."""
    plan = timeline.plan
    date = stream.tick_at(index)
    is_real = stream.change_index is not None and plan.changes[stream.change_index].is_real
    if is_real and stream.is_regular:
        # A regular payment rises once a year, by the year in which its period starts.
        period_start = date if plan.in_advance else date - timeline.ticks_per_period
        years = Fraction(period_start // timeline.ticks_per_year)
    elif is_real:
        years = timeline.time(date)
    elif stream.is_regular:
        years = Fraction(index // plan.frequency)
    else:
        return ""
    if not years:
        return ""
    rate_name = "Inflation" if is_real else "Increase"
    return f"*(1+{rate_name})^{format_fraction(years)}"


# The formulas.


def _start_formulas(layout: WorkingLayout) -> _Formulas:
    start = layout.as_paid("Start")
    gap_formula = "Target-Start"  # one named cell minus another
    return {CLOSING: start, TOTAL_IN: start, NET_IN: start, GAP: gap_formula, SIDE: f"SIGN({start})"}


class _RowFormulas:
    """Builds the formulas of one row after the start."""

    def __init__(self, layout: WorkingLayout, row: int, amounts: list[_AmountDue]) -> None:
        self.layout = layout
        self.plan = layout.plan
        self.amounts = amounts
        self.date = layout.dates[row]
        self.years_elapsed = layout.timeline.time(self.date - layout.dates[row - 1])
        self.rate_suffix = layout.rate_suffix(row)
        self.adds_interest = layout.adds_interest(self.date)
        # The addresses of this row's cells and of the previous row's, by heading.
        self.current = layout.addresses[row]
        self.previous = layout.addresses[row - 1]
        self.net_due = self._sum_amounts(amounts)  # empty if nothing is due

    def build(self) -> _Formulas:
        """Return the row's formulas by heading."""
        formulas = self._rates() | self._interest() | self._amounts() | self._totals()
        if TARGET_REACHED in self.current:
            formulas |= self._target_check()
        if ZERO_REACHED in self.current:
            formulas |= self._zero_check()
        if INTEREST_CROSSED in self.current:
            formulas |= self._interest_check()
        return formulas

    def _rates(self) -> _Formulas:
        """Return the formulas for the interest that 1 has earned since the previous row."""
        layout = self.layout
        plan = self.plan
        if layout.has_exact_time:
            return self._rates_to_exact_time()

        suffix = self.rate_suffix
        years = self.years_elapsed
        periods = years * plan.frequency
        if periods == 1:
            payment_rate = f"PaymentRate{suffix}"
        else:
            payment_rate = f"(1+PaymentRate{suffix})^{format_fraction(periods)}-1"

        if plan.has_simple_interest or (plan.in_cents and years * plan.compounding == 1):
            rate = f"NominalRate{suffix}*{format_fraction(years)}"
        elif periods == 1 and not layout.has_payment_rate:
            rate = payment_rate
        else:
            rate = f"YearFactor{suffix}^{format_fraction(years)}-1"
        return {RATE: rate, PAYMENT_RATE: payment_rate}

    def _rates_to_exact_time(self) -> _Formulas:
        """Return the formulas for a row's time and rate, where the term can end between two rows."""
        per_year = self.layout.periods_per_year
        time = self.layout.time_heading
        periods = format_fraction(self.layout.timeline.time(self.date) * per_year)
        years_elapsed = f"({self.current[time]}-{self.previous[time]})/{per_year}"
        return {time: f"MIN({periods},Term*{per_year})", RATE: f"YearFactor^({years_elapsed})-1"}

    def _interest(self) -> _Formulas:
        """Return the formulas that take the opening balance to the balance with interest."""
        layout = self.layout
        current = self.current
        opening = current[OPENING]
        pending = self.previous.get(PENDING_INTEREST)
        formulas = {OPENING: self.previous[CLOSING], WITH_INTEREST: f"{opening}+{current[INTEREST]}"}

        if layout.has_payment_rate:
            # The part of the balance that came from payments earns their rate, and the rest earns the other.
            part = self.previous[FROM_PAYMENTS]
            payments = self._sum_amounts([due for due in self.amounts if due.stream.is_regular])
            interest = f"({opening}-{part})*{current[RATE]}+{part}*{current[PAYMENT_RATE]}"
            formulas[FROM_PAYMENTS] = _add_terms(f"{part}*(1+{current[PAYMENT_RATE]})", payments)
        elif pending and self.plan.has_simple_interest:
            # Simple interest earns nothing until it is added.
            interest = f"({opening}-{pending})*{current[RATE]}"
        else:
            interest = f"{opening}*{current[RATE]}"

        if not self.adds_interest:
            formulas[PENDING_INTEREST] = self._zero_once_ended(f"{pending}+{current[INTEREST]}")
        elif self.plan.in_cents and pending:
            # What is rounded is all the interest since it was last added.
            total = layout.round_money(f"{pending}+{interest}")
            interest = f"{total}-{pending}"
        elif self.plan.in_cents:
            interest = layout.round_money(interest)
        formulas[INTEREST] = self._zero_once_ended(interest)
        return formulas

    def _amounts(self) -> _Formulas:
        """Return the formula for each amount that is due."""
        formulas = {}
        for due in self.amounts:
            amount = self.layout.as_paid(due.name + due.rise_formula)
            formulas[due.heading] = self._zero_once_ended(
                amount, opens_period=not due.stream.paid_on_last_day
            )
        return formulas

    def _totals(self) -> _Formulas:
        """Return the formulas for the closing balance and the running totals."""
        current = self.current
        closing = _add_terms(current[WITH_INTEREST], self.net_due)
        if self.plan.in_cents and self.adds_interest:
            closing = f"ROUND({closing},{self.plan.places})"
        elif self.plan.in_cents and TARGET_REACHED in current:
            # Reaching the target closes the account, which pays the pending interest.
            closing_now = _add_terms(self._payout_formula(), self.net_due)
            closing = f"IF({current[TARGET_REACHED]}=1,{closing_now},{closing})"

        paid_in = [f"MAX({current[due.heading]},0)" for due in self.amounts]
        total_in = _add_terms(self.previous[TOTAL_IN], *paid_in)
        net_in = _add_terms(self.previous[NET_IN], self.net_due)
        if self.net_due and CUT in current:
            closing = f"IF({current[ZERO_REACHED]}=1,0,{closing})"
            total_in += f"+IF({self.net_due}>0,{current[CUT]},0)"
            net_in += f"+{current[CUT]}"
        if self.net_due and INTEREST_CROSSED in current:
            total_in = f"IF({current[INTEREST_CROSSED]}=1,{self.previous[TOTAL_IN]},{total_in})"
            net_in = f"IF({current[INTEREST_CROSSED]}=1,{self.previous[NET_IN]},{net_in})"
        return {CLOSING: closing, TOTAL_IN: total_in, NET_IN: net_in}

    def _target_check(self) -> _Formulas:
        """Return the formulas that end the plan when the gap to the target closes or changes sign."""
        timeline = self.layout.timeline
        current = self.current
        previous = self.previous
        if self.date % timeline.ticks_per_period:
            # The answer is a whole number of periods, so a row within a period decides nothing.
            return {GAP: previous[GAP], TARGET_REACHED: previous[TARGET_REACHED]}

        target = "Target"
        if self.plan.fv_is_real:
            target += f"*(1+Inflation)^{format_fraction(timeline.time(self.date))}"
        closing_amounts = [current[due.heading] for due in self.amounts if due.stream.paid_on_last_day]
        gap = "-".join([target, self._payout_formula(), *closing_amounts])

        conditions = f"{previous[GAP]}<>0,{previous[GAP]}*{current[GAP]}<=0"
        if ZERO_REACHED in current:
            # A plan that stops at zero is ended by that column instead.
            conditions = f"Stops=0,{conditions}"
        return {GAP: f"ROUND({gap},6)", TARGET_REACHED: f"IF(AND({conditions}),1,{previous[TARGET_REACHED]})"}

    def _zero_check(self) -> _Formulas:
        """Return the formulas that end the plan when an amount uses up the savings or clears the debt."""
        layout = self.layout
        due = self.net_due
        settles_here = layout.may_settle and self.date == layout.result.account.timeline.last_flow_tick
        if not due or (self.date < layout.earliest_end and not settles_here):
            return {ZERO_REACHED: self.previous[ZERO_REACHED]}

        balance = self._payout_formula()
        if settles_here:
            conditions = f"{due}<>0"
        elif self.plan.in_cents and not layout.may_settle:
            # A last amount takes any remainder under 1% of itself.
            conditions = f"{balance}*{due}<0,ROUND(ABS({balance})-ABS({due})*1.01,6)<0"
        else:
            conditions = f"{balance}*{due}<0,ROUND(ABS({balance})-ABS({due}),6)<=0"
        is_reached = f"AND(Stops=1,{conditions})"
        if INTEREST_CROSSED in self.current:
            is_reached = f"OR({self.current[INTEREST_CROSSED]}=1,{is_reached})"
        return {
            ZERO_REACHED: f"IF({is_reached},1,{self.previous[ZERO_REACHED]})",
            CUT: f"IF({self.current[ZERO_REACHED]}=1,-{balance}-{due},0)",
        }

    def _interest_check(self) -> _Formulas:
        """Return the formulas that end the plan at the first amount after simple interest passes zero."""
        side = self.previous[SIDE]
        due = self.net_due
        if not due:
            return {SIDE: side}
        balance = f"ROUND({self._payout_formula()},6)"
        # From exactly zero, it is the amount that decides which way the balance goes.
        has_crossed = f"{side}*IF({balance}=0,{due},{balance})<0"
        return {
            SIDE: f"IF({side}=0,SIGN({due}),{side})",
            INTEREST_CROSSED: f"IF(AND(Stops=1,{due}<>0,{has_crossed}),1,0)",
        }

    def _payout_formula(self) -> str:
        """Return what the account would pay out before this row's amounts, with pending interest rounded."""
        balance = self.current[WITH_INTEREST]
        if self.plan.in_cents and not self.adds_interest:
            pending = self.current[PENDING_INTEREST]
            return f"({balance}-{pending}+{self.layout.round_money(pending)})"
        return balance

    def _sum_amounts(self, amounts: list[_AmountDue]) -> str:
        """Return a formula for the sum of these amounts' cells, or "" if there are none."""
        total = "+".join(self.current[due.heading] for due in amounts)
        return f"({total})" if len(amounts) > 1 else total

    def _zero_once_ended(self, formula: str, *, opens_period: bool = False) -> str:
        """Return `formula`, wrapped to give 0 if the plan ended in an earlier row.

        An amount that opens a period is also not paid if the target is reached in this very row.
        """
        flags = []
        for heading in self.layout.end_flags:
            if opens_period and heading == TARGET_REACHED:
                flags.append(self.current[heading])
            else:
                flags.append(self.previous[heading])
        return f"IF({'+'.join(flags)}>0,0,{formula})" if flags else formula


def _add_terms(*terms: str) -> str:
    """Return a formula for the sum of those terms that are not empty."""
    return "+".join(term for term in terms if term)


# The site's figures for the same cells, which a previewer shows without working out the formulas.


def _start_values(layout: WorkingLayout) -> _Values:
    plan = layout.plan
    start = layout.result.account.as_paid(plan.pv)
    zeros = dict.fromkeys(
        [layout.time_heading, PENDING_INTEREST, FROM_PAYMENTS, TARGET_REACHED, ZERO_REACHED], ZERO
    )
    return zeros | {
        CLOSING: start,
        TOTAL_IN: start,
        NET_IN: start,
        GAP: plan.fv - plan.pv,
        SIDE: Decimal(sign(start)),
    }


def _row_values(layout: WorkingLayout, row: int, amounts: list[_AmountDue], previous: _Values) -> _Values:
    """Return one row's figures. The balance and totals are the account's, and the rest is worked back."""
    plan = layout.plan
    account = layout.result.account
    date = layout.dates[row]
    time = layout.timeline.time(date)
    previous_time = layout.timeline.time(layout.dates[row - 1])
    if layout.has_exact_time:
        time = min(time, plan.term)
        previous_time = min(previous_time, plan.term)

    # The account has its own timeline, which stops at the answer and may count in other ticks.
    account_date = account.timeline.tick(min(time, plan.term))
    position = account.position_or_closing(account_date, account_date)
    had_ended = previous[TARGET_REACHED] or previous[ZERO_REACHED]
    is_target_reached = layout.solves_for_time and not account.stop and time >= plan.term
    is_zero_reached = account.emptied_by is not None and account_date >= account.emptied_by.tick

    paid: _Values = {}
    for due in amounts:
        is_paid = not had_ended and (due.stream.paid_on_last_day or not is_target_reached)
        paid[due.heading] = account.as_paid(due.typed * due.rise) if is_paid else ZERO
    total_in = account.as_paid(plan.pv) + position.paid_in
    net_in = total_in - position.taken_out
    net_paid = net_in - previous[NET_IN]
    has_interest_crossed = account.stops_by_interest and is_zero_reached and not had_ended
    interest_cut = account.stop.needed if account.stop and has_interest_crossed else ZERO
    with_interest = position.balance - net_paid - interest_cut
    interest = with_interest - previous[CLOSING]
    is_pending = not (layout.adds_interest(date) or had_ended)

    gap = previous[GAP]
    if layout.checks_target and date % layout.timeline.ticks_per_period == 0:
        closing_amounts = sum((paid[due.heading] for due in amounts if due.stream.paid_on_last_day), ZERO)
        gap = target_balance(plan, time) - with_interest - closing_amounts

    rates = layout.rates[layout.rate_suffix(row)]
    years = time - previous_time
    rate = rates.nominal * as_decimal(years) if plan.has_simple_interest else rates.lump.over(years) - ONE
    payment_rate = rates.payment.over(years) - ONE
    return {
        **paid,
        layout.time_heading: as_decimal(time * layout.periods_per_year),
        RATE: rate,
        PAYMENT_RATE: payment_rate,
        OPENING: previous[CLOSING],
        INTEREST: interest,
        PENDING_INTEREST: previous[PENDING_INTEREST] + interest if is_pending else ZERO,
        WITH_INTEREST: with_interest,
        GAP: gap,
        TARGET_REACHED: ONE if is_target_reached and layout.checks_target else ZERO,
        ZERO_REACHED: ONE if is_zero_reached else ZERO,
        SIDE: previous[SIDE] or Decimal(sign(net_paid)),
        INTEREST_CROSSED: ONE if has_interest_crossed else ZERO,
        CUT: interest_cut + net_paid - sum(paid.values(), ZERO),
        CLOSING: position.balance,
        FROM_PAYMENTS: previous[FROM_PAYMENTS] * (ONE + payment_rate) + paid.get(PAYMENT, ZERO),
        TOTAL_IN: total_in,
        NET_IN: net_in,
    }


# The columns that find an unknown amount.


def _add_solving_columns(
    layout: WorkingLayout,
    amounts_by_row: list[list[_AmountDue]],
    values: list[_Values],
    formulas: list[_Formulas],
) -> None:
    """Add to each row what its known amounts grow to by the end, and what each 1 of the unknown does.

    The final balance is linear in the unknown, so the Plan sheet can then find it without a search:

        unknown = (target - sum of KNOWN_GROWN) / sum of UNIT_GROWN
    """
    _add_growth_column(layout, GROWTH, RATE, values, formulas)
    if layout.has_payment_rate:
        _add_growth_column(layout, PAYMENT_GROWTH, PAYMENT_RATE, values, formulas)
    unknown = unknown_name(layout.plan)

    def add_amount(
        row: int, growth_heading: str, name: str, typed: Decimal, rise: Decimal = ONE, rise_formula: str = ""
    ) -> None:
        growth_cell = layout.addresses[row][growth_heading]
        if name == unknown:
            heading = UNIT_GROWN
            amount = rise
            term = f"{growth_cell}{rise_formula}"
        else:
            heading = KNOWN_GROWN
            amount = typed * rise
            term = f"{growth_cell}*{name}{rise_formula}"
        values[row][heading] = values[row].get(heading, ZERO) + amount * values[row][growth_heading]
        formulas[row][heading] = _add_terms(formulas[row].get(heading, ""), term)

    add_amount(0, GROWTH, "Start", layout.plan.pv)
    for row, amounts in enumerate(amounts_by_row):
        for due in amounts:
            growth_heading = PAYMENT_GROWTH if layout.has_payment_rate and due.stream.is_regular else GROWTH
            add_amount(row, growth_heading, due.name, due.typed, due.rise, due.rise_formula)


def _add_growth_column(
    layout: WorkingLayout, heading: str, rate_heading: str, values: list[_Values], formulas: list[_Formulas]
) -> None:
    """Add to each row what 1 paid in on its date grows to by the end, working back from the last row."""
    values[layout.last_row][heading] = ONE
    # Simple interest starts to grow only from the row in which it is added.
    added_in_row = layout.last_row
    for row in range(layout.last_row, 0, -1):
        if not layout.plan.has_simple_interest or layout.adds_interest(layout.dates[row]):
            added_in_row = row
        interest_grown = values[row][rate_heading] * values[added_in_row][heading]
        values[row - 1][heading] = values[row][heading] + interest_grown
        current = layout.addresses[row]
        added_in = layout.addresses[added_in_row]
        formulas[row - 1][heading] = f"{current[heading]}+{current[rate_heading]}*{added_in[heading]}"
