"""The Working sheet of a plan that runs by formula."""

from collections.abc import Iterator
from decimal import Decimal

from ....finance.account import Account
from ....finance.arithmetic import ONE, ZERO
from ....finance.formula import FormulaAccount
from ....finance.plan import ChangeKind, Method, Solve
from ....finance.streams import Stream
from ....finance.timeline import Timeline
from ....report.workbook import literal
from .chains import Span, amount_name, plus, rate_suffix, rise_of


class FormulaChain:
    """Payments that compound separately are a part of their own, and so is an amount that was solved for.

    What each 1 of that amount grows to lets a formula find it again when an input changes.
    """

    def __init__(self, account: Account) -> None:
        plan = self.plan = account.plan
        # An amount of 0 has its place in the formulas too, so that it can be changed.
        changes = (
            c if c.kind is ChangeKind.RATE else c._replace(amount=c.amount or ONE) for c in plan.changes
        )
        self.line = Timeline(plan._replace(pmt=plan.pmt or ONE, changes=tuple(changes)))
        self.suffixes = [rate_suffix(self.line, stage) for stage in self.line.stages]
        self.solves = plan.solved_amount is not None
        self.apart = plan.method is Method.SEPARATE
        self.headers = (
            ["Lump sums, grown", "Payments, grown"]
            if self.apart
            else ["Known amounts, grown"]
            if self.solves
            else []
        )
        self._known = FormulaAccount(plan.with_solved_amount(ZERO)) if self.headers else None
        self._unit = FormulaAccount(plan.without_money().with_solved_amount(ONE)) if self.solves else None
        if self.solves:
            self.headers.append("Each 1 of the answer, grown")

    def cuts(self) -> list[int]:
        return [stage.through for stage in self.line.stages]

    def opening(self) -> list[str]:
        start, unit = ("0", "1") if self.plan.solve is Solve.PV else ("Start", "0")
        parts = [start, "0"] if self.apart else [start]
        return ["Start", *[*parts, unit][: len(self.headers)]]

    def values(self, tick: int, through: int) -> list[Decimal]:
        if not self._known:
            return []
        pots = self._known.pots_at(tick, through)
        parts = [pots.lumps, pots.payments] if self.apart else [pots.lumps + pots.payments]
        return [*parts, self._unit.position(tick, through).balance] if self._unit else parts

    def answer(self, target: str, last_row: int) -> str:
        if not self.solves:
            return ""
        *known, unit = (f"Working!{column}{last_row}" for column in "EFG"[: len(self.headers)])
        return f"({target}-({plus(*known)}))/{unit}"

    def formulas(self, span: Span, row: int) -> list[str]:
        line, suffix = self.line, self.suffixes[span.stage]
        as_lump = f"*YearFactor{suffix}^{literal(line.time(span.tick - span.start))}"
        as_payment = (
            f"*(1+PaymentRate{suffix})^{literal(line.time(span.tick - span.start) * self.plan.frequency)}"
        )
        paid_in, taken_out = [f"B{row - 1}"], [f"C{row - 1}"]
        lumps, payments, units = list[str](), list[str](), list[str]()
        for stream in line.stages[span.stage].streams:
            for count, rise, grown in self._terms(stream, span, suffix):
                name = amount_name(stream.change)
                total = f"{name}{rise}" if count == 1 else f"{name}{rise}*{count}"
                (paid_in if stream.amount > 0 else taken_out).append(total)
                if self._is_unknown(stream):
                    units.append(f"1{rise}{grown}")
                else:
                    (payments if self.apart and stream.is_regular else lumps).append(f"{name}{rise}{grown}")
        totals = [plus(*paid_in), "-".join(taken_out)]
        if not self.headers:
            return [*totals, plus(f"D{row - 1}{as_lump}", *lumps)]
        parts, balance = [plus(f"E{row - 1}{as_lump}", *lumps)], [f"E{row}"]
        if self.apart:
            parts.append(plus(f"F{row - 1}{as_payment}", *payments))
            balance.append(f"F{row}")
        if self.solves:
            column, change = "G" if self.apart else "F", self.plan.unknown_change
            is_payment = change.kind is ChangeKind.PAYMENT if change else self.plan.solve is Solve.PMT
            parts.append(plus(f"{column}{row - 1}{as_payment if is_payment else as_lump}", *units))
            balance.append(f"Answer*{column}{row}")
        return [*totals, plus(*balance), *parts]

    def _is_unknown(self, stream: Stream) -> bool:
        return (
            self.plan.solve is Solve.PMT
            if stream.change is None
            else self.plan.changes[stream.change].is_unknown
        )

    def _terms(self, stream: Stream, span: Span, suffix: str) -> Iterator[tuple[int, str, str]]:
        """For each run of equal amounts: how many, their rise, and what 1 of each grows to."""
        start, stop = stream.made_through(span.since), stream.made_through(span.through)
        while start < stop:
            count = min(stop - start, stream.per_rise - (start + stream.since_rise) % stream.per_rise)
            wait = self.line.time(span.tick - stream.date(start + count - 1))
            grown = f"*FV(PaymentRate{suffix},{count},-1)" if count > 1 else ""
            if wait and stream.is_regular:
                grown += f"*(1+PaymentRate{suffix})^{literal(wait * self.plan.frequency)}"
            elif wait:
                grown += f"*YearFactor{suffix}^{literal(wait)}"
            yield count, rise_of(self.line, stream, start), grown
            start += count
