"""The Working sheet. Each row adds the interest since the last, then what is due, and may end the plan."""

from ....finance.arithmetic import ZERO
from ....report.expr import Expr
from ....report.workbook import Cell, Sheet, literal
from .amounts import Due, amounts_due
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
from .solving import add_solving_columns
from .values import row_values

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
