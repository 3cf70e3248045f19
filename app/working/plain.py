"""The working of a plan of one stage: its formula, the user's numbers in it, and each step to the answer."""

from collections.abc import Callable, Iterator
from decimal import Decimal

from ..finance.arithmetic import NOISE, rounded, unit
from ..finance.plan import ChangeKind, Solve
from ..finance.projection import Result
from ..finance.streams import Stream
from ..words.figures import Writer
from .formulas import Case, Formulas, numbers_of
from .notation import ONE, Expr, fixed, ln, number, symbol
from .preliminaries import digits_needed, rate_steps, target_steps
from .step import Step, step_of


class PlainSteps:
    def __init__(self, result: Result) -> None:
        self.result, self.plan, self.write = result, result.plan, Writer(result.plan)
        plan = result.plan
        self.case = Case(plan, result.account.rates)
        self.unknown = plan.solve if plan.solve in (Solve.PV, Solve.PMT) else Solve.FV
        self.lump = self.case.rates.lump.over(plan.term)
        self.payments = Decimal(0)
        if self.case.count:
            stream = Stream(
                ChangeKind.PAYMENT, 0, 1, self.case.count, Decimal(1), 1 + plan.growth, plan.frequency
            )
            growth, wait = self.case.rates.payment, self.case.wait
            self.payments = stream.worth(0, stream.length, growth.factor) * growth.power(
                wait.numerator, wait.denominator
            )
        self.exact = result.exact_value if plan.solved_amount is None else plan.solved_amount
        self.is_half_cent = unit(plan.places) / 2 - abs(self.exact - rounded(self.exact, plan.places)) < NOISE
        size = abs(plan.pv) * self.lump + abs(plan.pmt) * self.payments
        size /= {Solve.PV: self.lump, Solve.PMT: self.payments}.get(self.unknown, 1)
        self.digits = digits_needed(result.account, self.exact, size, self.case.lead)
        self.general = Formulas(self.case, symbol)
        self.numeric = Formulas(self.case, numbers_of(self.case, self.digits))

    def steps(self) -> Iterator[Step]:
        yield step_of(self._formula_title(), self.unknown.name, self.general.equation(self.unknown))
        yield from target_steps(self.plan, self.digits)
        if self.plan.solve is Solve.RATE:
            yield from self._solved_rate()
        yield from rate_steps(self.case, self.digits, per_payment=bool(self.case.count))
        if self.plan.solve is Solve.TIME:
            yield from self.solved_term()
        yield from self._counts()
        yield from self._rises()
        title = {
            Solve.RATE: "Put that rate back in, and it reaches the target",
            Solve.TIME: "The balance at that point",
        }.get(self.plan.solve, "Put in your numbers")
        lines = self._down_to_a_half_cent() if self.is_half_cent else self._down_to_the_answer()
        yield step_of(
            title, self.unknown.name, *lines, fixed(rounded(self.exact, self.plan.places)), stacked=True
        )

    def _formula_title(self) -> str:
        case, plan = self.case, self.plan
        parts = ["a lump sum"] if case.has_lump else []
        if case.count:
            kind = "annuity due" if plan.in_advance else "ordinary annuity"
            parts.append(f"{'rising ' if case.rises else ''}payments ({kind})")
        how = "" if case.earns else ", at 0%"
        verb = {Solve.PV: "The discounting formula", Solve.PMT: "The payment formula"}.get(
            plan.solve, "The formula"
        )
        return f"{verb} for {' and '.join(parts)}{how}"

    def _step(self, title: str, name: str, formula: Callable[[Formulas], Expr], value: Expr) -> Step:
        return step_of(title, name, formula(self.general), formula(self.numeric), value)

    def _counts(self) -> Iterator[Step]:
        plan, case, of = self.plan, self.case, self.numeric.of
        if not case.count:
            return
        if plan.has_part_period:
            yield Step("The whole payments that fall due", symbol("N"), [of("N")])
            if case.earns:
                yield self._step("The part period after the last payment", "f", self._wait, of("f"))
        elif plan.frequency > 1 and plan.solve is not Solve.TIME:
            yield self._step("The number of payments", "N", lambda f: f.of("p") * f.of("t"), of("N"))

    def _rises(self) -> Iterator[Step]:
        case, of = self.case, self.numeric.of
        if case.rises and self.plan.frequency > 1:
            if case.earns:
                yield self._step(
                    "A year’s payments of 1, at its end", "s", Formulas.year_of_payments, of("s")
                )
            if case.earns and not case.keeps_pace:
                yield self._step("What payments earn in a year", "j", Formulas.yearly_rate, of("j"))
            title = "The whole years of payments, each with its own rise"
            yield Step(title, symbol("Y"), [of("Y")])
            if case.rest:
                yield self._step(
                    "The payments left over", "m", lambda f: f.of("N") - f.of("p") * f.of("Y"), of("m")
                )

    def _wait(self, formulas: Formulas) -> Expr:
        periods = formulas.of("t") if self.plan.frequency == 1 else formulas.of("p") * formulas.of("t")
        wait = periods - formulas.of("N")
        return wait + ONE if self.plan.in_advance else wait

    def _solved_rate(self) -> Iterator[Step]:
        plan, rate = self.plan, self.numeric.of("rate")
        name = "rate" if plan.fee or plan.tax else self.case.net_name
        if self.case.count:
            title = (
                f"No formula isolates the rate, so a search narrows in on {self.write.percent(plan.rate, 4)}"
            )
            yield Step(title, symbol(name), [rate])
        else:
            yield self._step(
                "Rearrange it for the rate", name, lambda f: f.gross_rate(f.rate_of_lump()), rate
            )

    def solved_term(self) -> Iterator[Step]:
        plan, exact, of = self.plan, self.result.exact_term, self.numeric.of
        if not plan.term:
            yield Step(
                "The starting amount is already the target",
                symbol("N" if plan.in_periods else "t"),
                [of("t")],
            )
            return
        if not plan.pmt:
            name = "N" if plan.in_periods else "t"
            if plan.fv_is_real and plan.inflation:
                lead = number(1 + self.result.account.rates.effective, self.digits) / (
                    ONE + number(plan.inflation)
                )
                term = ln(number(plan.fv) / of("PV")) / ln(lead)
                yield step_of("The time for growth to outrun prices by that much", name, term, of("t"))
            else:
                yield self._step("Rearrange it for the time", name, Formulas.term_of_lump, of("t"))
            return
        whole = f"{self.write.counted(self.case.count, 'payment')}, or {self.write.duration(plan.term)}"
        if exact:
            periods = number(exact * plan.frequency, self.digits)
            yield self._step("Rearrange it for the number of payments", "N", Formulas.periods_needed, periods)
            yield Step(f"Round up to {whole}", symbol("N"), [of("N")])
        else:
            title = f"No formula isolates the time. A search finds the target first reached after {whole}"
            yield Step(title, symbol("N"), [of("N")])

    def _down_to_a_half_cent(self) -> list[Expr]:
        """Any rounded figure could tip an exact half the wrong way, so the rate stays a formula."""
        spelled_out = {"i": Formulas.payment_rate, "s": Formulas.year_of_payments, "j": Formulas.yearly_rate}

        def lookup(name: str) -> Expr:
            is_rounded = name in spelled_out and not self.plan.in_periods
            return spelled_out[name](exactly) if is_rounded else self.numeric.of(name)

        exactly = Formulas(self.case, lookup)
        return [exactly.equation(self.unknown), fixed(rounded(self.exact, self.plan.places + 1))]

    def _down_to_the_answer(self) -> list[Expr]:
        case, plan, digits = self.case, self.plan, self.digits
        lump = number(self.lump, digits) if case.earns else ONE
        lines = [
            self.numeric.equation(self.unknown),
            self.numeric.combined(self.unknown, lump, number(self.payments, digits)),
        ]
        if case.has_lump and case.count:
            lump_part, payments_part = (
                number(part, digits) for part in (plan.pv * self.lump, plan.pmt * self.payments)
            )
            if self.unknown is Solve.FV:
                lines.append(lump_part + payments_part)
            elif self.unknown is Solve.PV:
                lines.append(number(plan.pv * self.lump, digits) / lump)
            else:
                lines.append(number(plan.pmt * self.payments, digits) / number(self.payments, digits))
        return lines
