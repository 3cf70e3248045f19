"""The working: the general formula, the user's numbers in it, and each step down to the answer."""

import re
from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import NamedTuple

from ..finance.arithmetic import NOISE, precise, rounded, unit
from ..finance.plan import Solve
from ..finance.projection import Result
from ..words.figures import counted, duration, percent
from ..words.labels import payment_period
from .formulas import Case, Formulas, numbers_of
from .notation import ONE, Expr, fixed, number, symbol

_FEWEST_DIGITS, _MOST_DIGITS = 8, 40
_NAME = re.compile("[A-Za-z]+")
_MEANINGS = {
    "FV": "future value",
    "PV": "starting amount",
    "PMT": "payment",
    "R": "effective annual rate",
    "r": "yearly rate, as a decimal",
    "n": "compoundings a year",
    "t": "years",
    "p": "payments a year",
    "i": "rate per period",
    "N": "number of payments",
    "f": "periods from the last payment to the end",
    "g": "yearly rise in the payment",
    "Y": "whole years of payments",
    "s": "a year’s payments of 1, with interest",
    "j": "what payments earn in a year",
    "m": "payments after those years",
    "e": "2.71828…",
}
_MEANINGS_IN_PERIODS = _MEANINGS | {"t": "periods", "N": "number of periods", "g": "rise in each payment"}


class Step(NamedTuple):
    """name = lines[0] = lines[1] = …"""

    title: str
    name: Expr
    lines: list[Expr]
    stacked: bool = False

    @property
    def mathml(self) -> str:
        name, (first, *rest) = self.name.mathml, (f"<mo>=</mo>{line.mathml}" for line in self.lines)
        if not self.stacked:
            return f'<math displaystyle="true">{name}{first}{"".join(rest)}</math>'
        rows = [name + first, *(f"<mphantom>{name}</mphantom>{line}" for line in rest)]
        return "".join(f'<div><math displaystyle="true">{row}</math></div>' for row in rows)


class Working(NamedTuple):
    steps: list[Step]
    legend: list[tuple[str, str]]
    text: str
    can_be_retyped: bool


def working_of(result: Result) -> Working:
    with precise(result.account.digits):
        writer = _Writer(result)
        steps = list(writer.steps())
    used = set(_NAME.findall(" ".join(f"{step.name.text} {step.lines[0].text}" for step in steps)))
    meanings = _MEANINGS_IN_PERIODS if result.plan.in_periods else _MEANINGS
    text = "\n\n".join(
        f"{step.title}\n{step.name.text} = "
        + f"\n{' ' * len(step.name.text)} = ".join([line.text for line in step.lines])
        for step in steps
    )
    legend = [(name, meaning) for name, meaning in meanings.items() if name in used]
    return Working(steps, legend, text, writer.digits < _MOST_DIGITS)


class _Writer:
    def __init__(self, result: Result) -> None:
        self.result, self.plan = result, result.plan
        self.case = Case(result)
        self.unknown = self.plan.solve if self.plan.solve in (Solve.PV, Solve.PMT) else Solve.FV
        self.lump = result.account.lump_factor(self.plan.term)
        self.payments = result.account.payments_factor(self.plan.term) if self.case.count else Decimal(0)
        self.exact = result.exact_value if self.plan.solved_amount is None else self.plan.solved_amount
        self.room = unit(self.plan.places) / 2 - abs(self.exact - rounded(self.exact, self.plan.places))
        self.is_half_cent = self.room < NOISE
        self.digits = self._digits_needed()
        self.general = Formulas(self.case, symbol)
        self.numeric = Formulas(self.case, numbers_of(self.case, self.digits))
        self.net_name = "i" if self.plan.in_periods else "R" if self.plan.rate_is_effective else "r"

    def _digits_needed(self) -> int:
        """Enough that rounding the figures shown cannot carry the answer over to another cent."""
        plan, rates, cent = self.plan, self.case.rates, unit(self.plan.places)
        room = cent if self.is_half_cent else self.room
        size = abs(plan.pv) * self.lump + abs(plan.pmt) * self.payments + NOISE
        size /= {Solve.PV: self.lump, Solve.PMT: self.payments}.get(self.unknown, 1)
        # An error in a rate is compounded along with the money.
        pace = max(
            abs(g.rate) * g.per_year / min(g.factor, Decimal(1)) for g in (rates.payment, rates.compounding)
        )
        needed = (size * (3 + pace * (int(plan.term) + 1)) / room).adjusted() + 2
        if not self.case.keeps_pace:
            needed = max(needed, 4 - self.case.lead.adjusted())
        return min(max(needed, _FEWEST_DIGITS), _MOST_DIGITS)

    def steps(self) -> Iterator[Step]:
        name = symbol(self.unknown.name)
        equation = self.general.equation(self.unknown)
        yield Step(self._formula_title(), name, [equation])
        if self.plan.solve is Solve.RATE:
            yield from self._solved_rate()
        yield from self._rates()
        if self.plan.solve is Solve.TIME:
            yield from self._solved_term()
        yield from self._counts()
        yield from self._rises()
        title = {
            Solve.RATE: "Put that rate back in, and it reaches the target",
            Solve.TIME: "The balance at that point",
        }.get(self.plan.solve, "Put in your numbers")
        lines = self._down_to_a_half_cent() if self.is_half_cent else self._down_to_the_answer()
        answer = fixed(rounded(self.exact, self.plan.places))
        yield Step(title, name, _distinct([*lines, answer]), stacked=True)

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
        lines = _distinct([formula(self.general), formula(self.numeric), value])
        return Step(title, symbol(name), lines, stacked=sum(len(line.text) for line in lines) > 70)

    def _rates(self) -> Iterator[Step]:
        plan, case, of = self.plan, self.case, self.numeric.of
        if plan.fee or plan.tax:
            title = "The net rate, after tax and fee"
            if plan.tax and plan.rate <= 0:
                title += " (a loss is not taxed)"
            yield self._step(title, self.net_name, Formulas.net_rate, of("R"))
        if not (case.count and case.earns) or plan.in_periods:
            return
        if plan.rate_is_effective and case.separate:
            formula = Formulas.nominal_rate
            yield self._step("The nominal rate behind the effective one", "r", formula, of("r"))
        converted = plan.method_matters and not case.separate
        title = f"The {'equivalent ' if converted else ''}rate per {payment_period(plan)}"
        yield self._step(title, "i", Formulas.payment_rate, of("i"))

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
        name = "rate" if plan.fee or plan.tax else self.net_name
        if self.case.count:
            title = f"No formula isolates the rate, so a search narrows in on {percent(plan.rate, 4)}"
            yield Step(title, symbol(name), [rate])
        else:
            yield self._step(
                "Rearrange it for the rate", name, lambda f: f.gross_rate(f.rate_of_lump()), rate
            )

    def _solved_term(self) -> Iterator[Step]:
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
            yield self._step("Rearrange it for the time", name, Formulas.term_of_lump, of("t"))
            return
        whole = f"{counted(self.case.count, 'payment')}, or {duration(plan, plan.term)}"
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
            lump_part, payments_part = (number(part, digits) for part in self.result.account.parts(plan.term))
            if self.unknown is Solve.FV:
                lines.append(lump_part + payments_part)
            elif self.unknown is Solve.PV:
                lines.append(number(plan.pv * self.lump, digits) / lump)
            else:
                lines.append(number(plan.pmt * self.payments, digits) / number(self.payments, digits))
        return lines


def _distinct(lines: list[Expr]) -> list[Expr]:
    return list({line.text: line for line in lines}.values())
