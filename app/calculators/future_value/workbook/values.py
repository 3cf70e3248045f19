"""The engine's figures for the Working sheet, which a previewer shows without working the formulas."""

from collections import defaultdict
from decimal import Decimal

from ....finance.arithmetic import ONE, ZERO, as_decimal
from ....finance.future_value.timeline import target_of
from .amounts import Due
from .layout import (
    CLOSING,
    CUT,
    EMPTIED,
    FROM_PAYMENTS,
    GAP,
    GROWN,
    INTEREST,
    NET,
    OPENING,
    PAYMENT_RATE,
    PENDING,
    PUT_IN,
    RATE,
    REACHED,
    Layout,
)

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
        gap = target_of(plan, time) - grown - counted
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
