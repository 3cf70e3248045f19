"""The working of a plan that changes or stops: stage by stage, each closing balance opening the next."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from ....finance.arithmetic import NOISE, ZERO, as_decimal, rounded
from ....finance.future_value.bank_account import BankAccount
from ....finance.future_value.formula_account import FormulaAccount
from ....finance.future_value.plan import Method, Unknown
from ....finance.future_value.result import Result
from ....finance.future_value.timeline import Stage, Stream
from ....finance.rates import Compounding, Growth
from ....report.formulas import (
    ONE,
    Expr,
    Number,
    Step,
    Symbol,
    annuity,
    build_step,
    growth_factor,
    number,
    ratio,
    rising_annuity,
    total,
)
from ..report.answer import formatter_for
from . import symbols as formulas
from .level import solving_steps
from .symbols import (
    PMT,
    PV,
    SAME,
    N,
    digits_needed,
    i,
    p,
    r,
    rate_steps,
    say,
    t,
    target_steps,
    values_of,
    worked,
)

_MOST_SHOWN = 3


class Stages:
    def __init__(self, result: Result, account: FormulaAccount) -> None:
        self.result, self.account, self.plan, self.line = result, account, result.plan, account.timeline
        stop = account.stop
        self.stages = [stage for stage in self.line.stages if stage.since < account.end]
        if stop:
            self.stages[-1] = self.stages[-1]._replace(end=stop.tick, through=stop.tick - 1)
        leads = [
            abs((rates.payment if stream.is_regular else rates.lump).over(1) - stream.rise)
            for stage, rates in zip(self.stages, account.stage_rates, strict=False)
            for stream in stage.streams
            if stream.rise != 1
        ]
        lead = min((lead for lead in leads if lead >= SAME), default=Decimal(1))
        self.digits = digits_needed(account, stop.needed if stop else result.exact_value, account.size, lead)

    def steps(self) -> tuple[list[Step], list[Step]]:
        """Those that lead, and the rest. Of many stages, only the last leads."""
        places = range(len(self.stages))
        stages = [list(self._stage(place)) for place in places]
        folded = 0 if sum(map(len, stages)) <= _MOST_SHOWN else len(stages) - 1
        earlier, shown = (
            [step for stage in part for step in stage] for part in (stages[:folded], stages[folded:])
        )
        general = build_step(say.stages(), "B", Symbol("A") * growth_factor(i, N) + PMT * annuity(i, N))
        course = [general, *shown, *self._ending()]
        solving = list(solving_steps(self.result, self.digits))
        rest = [*target_steps(self.plan, values_of(self.plan, self.account.rates, self.digits))]
        rest += [*(step for place in places for step in self._rates(place)), *earlier]
        # Where a formula gives the time, the stages only confirm it.
        return (solving, rest + course) if self.result.exact_term else (course + solving, rest)

    def _rates(self, place: int) -> Iterator[Step]:
        rate, rates = self.stages[place].rate, self.account.stage_rates[place]
        if place and rates is self.account.stage_rates[place - 1]:
            return
        plan = self.plan if rate is None else self.plan._replace(rate=rate, solve=Unknown.FV)
        yield from rate_steps(plan, values_of(plan, rates, self.digits), per_payment=True, stage=place)
        if plan.has_two_rates:
            lumps = plan._replace(method=Method.EQUIVALENT)
            values = values_of(lumps, rates._replace(payment=rates.lump), self.digits)
            *_, step = rate_steps(lumps, values, per_payment=True)
            yield step._replace(title=say.lump_rate(place))

    def _stage(self, place: int) -> Iterator[Step]:
        stage, rates, line = self.stages[place], self.account.stage_rates[place], self.line
        opening, closing = self.account.pots[place], self.account.pots_at(stage.end, stage.through)
        if self.plan.has_two_rates:
            pots = [
                ("lumps", rates.lump, opening.lumps, closing.lumps, [False]),
                ("payments", rates.payment, opening.payments, closing.payments, [True]),
            ]
        else:
            pots = [("", rates.payment, opening.position.balance, closing.position.balance, [False, True])]
        since, until = (
            formatter_for(self.plan).duration(line.time(tick)) for tick in (stage.start, stage.end)
        )
        is_last = stage is self.stages[-1] and len(pots) == 1 and not self.account.stop
        for pot, growth, before, after, kinds in pots:
            terms = [(before, self._grown(growth, stage.end - stage.start))]
            for stream in stage.streams:
                if stream.is_regular in kinds:
                    terms += self._terms(stream, stage, growth)
            worked = total([term for term in terms if abs(term[0]) > NOISE], self.digits)
            title = say.stage(place + 1, since if stage.start else "", until, pot)
            value = Number(self.result.future_value) if is_last else self._number(after)
            yield build_step(title, "FV" if is_last else "B", worked, value)

    def _number(self, balance: Decimal) -> Expr:
        return number(balance if abs(balance) > NOISE else ZERO, self.digits)

    def _ending(self) -> Iterator[Step]:
        stage, stop, last = self.stages[-1], self.account.stop, self.result.ending.last
        pots = self.account.pots_at(stage.end, stage.through)
        parts = [pots.lumps, pots.payments] if self.plan.has_two_rates else [pots.position.balance]
        title = say.add_the_two()
        if stop and last:
            against = sum((due for _, due in self.line.due(stop.tick) if due * stop.due < 0), ZERO)
            parts += [part for part in (against, stop.needed - against) if abs(part) > NOISE]
            title = say.leaves_nothing(formatter_for(self.plan).unsigned_money(last.made))
        if len(parts) > 1:
            worked = total([(part, ONE) for part in parts], self.digits)
            yield build_step(title, "FV", worked, Number(rounded(self.result.exact_value, self.plan.places)))

    def _rate(self, growth: Growth) -> Expr | None:
        """As a yearly rate over the periods in a year, where that is exact and shorter."""
        yearly, per_year = rounded(growth.rate * growth.per_year, 8), growth.per_year
        if abs(yearly - growth.rate * per_year) < SAME < abs(growth.rate - rounded(growth.rate, 8)):
            return number(yearly).over(number(per_year))
        return number(growth.rate, self.digits) if growth.rate else None

    def _periods(self, ticks: int) -> Expr:
        return ONE if ticks == self.line.period else ratio(Fraction(ticks, self.line.period), self.digits)

    def _grown(self, growth: Growth, ticks: int) -> Expr:
        return growth_factor(self._rate(growth), self._periods(ticks)) if ticks else ONE

    def _terms(self, stream: Stream, stage: Stage, growth: Growth) -> Iterator[tuple[Decimal, Expr]]:
        """Each level run of a stream: its first amount, and the factor that takes it to the stage's end."""
        index, rate = stream.made_through(stage.since), self._rate(growth)
        head, years, tail = stream.levels(index, stream.made_through(stage.through))
        keeps_pace = years > 1 and abs(growth.over(1) - stream.rise) < SAME
        for each_year, length in ((head, 1), (stream.per_rise, years), (tail, 1)):
            if count := each_year * length:
                level = annuity(rate, _count(each_year), self._periods(stream.gap))
                year, rise = self._periods(self.line.year), number(stream.rise - 1)
                rising = rising_annuity(rate, year, rise, _count(length), keeps_pace=keeps_pace)
                wait = self._grown(growth, stage.end - stream.date(index + count - 1))
                yield stream.amount_at(index), level * rising * wait
                index += count


def _count(count: int) -> Expr:
    return ONE if count == 1 else number(count)


# The working of a plan that is run date by date: simple interest, and whole cents.


A, H, T = map(Symbol, "AHT")
_MOST_TERMS, _DIGITS = 4, 18


class Dated:
    def __init__(self, result: Result, account: BankAccount) -> None:
        self.result, self.account, self.plan = result, account, result.plan
        self.digits = digits_needed(account, result.exact_value, account.size)
        self.values = values_of(self.plan, account.rates, self.digits + 4)

    def steps(self) -> tuple[list[Step], list[Step]]:
        """Those that lead, and the rest."""
        plan = self.plan
        rest = [*target_steps(plan, self.values), *rate_steps(plan, self.values, per_payment=False)]
        solving = list(solving_steps(self.result, self.digits))
        if not self._has_formula:
            return [*self._first_interest(), self._sum(), *solving], rest
        main, *held = self._by_formula()
        return [main, *solving], rest + held

    @property
    def _has_formula(self) -> bool:
        """Simple interest on level payments that fall alike in every compounding period."""
        plan, times = self.plan, self.plan.compounding
        if plan.in_cents or plan.changes_in_term or plan.payment_rises or self.result.stop:
            return False
        is_even = (plan.term * times).denominator == 1 and (not plan.pmt or plan.frequency % times == 0)
        return times == Compounding.NEVER or (is_even and bool(self.account.rates.nominal))

    def _by_formula(self) -> Iterator[Step]:
        plan, values = self.plan, dict(self.values)
        if plan.compounding == Compounding.NEVER:
            span, count, lump, series = plan.term, self.result.payments, ONE + r * t, ONE
        else:
            times = formulas.times_of(plan) or ONE
            span, count = Fraction(1, plan.compounding), plan.frequency // plan.compounding
            lump = formulas.compounded(r, times, t)
            series = annuity(r.over(times), times * t)
            if plan.rate_is_effective:
                values["r"] = number(self.account.rates.nominal, self.digits + 4)
        formula = PV * lump
        if self.result.payments:
            payments = PMT * (N + r * H) * series
            formula = formula + payments if plan.pv else payments
        held = count * (span - Fraction(count + (-1 if plan.in_advance else 1), 2 * plan.frequency))
        values |= {"N": number(count), "H": ratio(held), "T": ratio(span)}
        yield worked(say.simple_formula(), "FV", formula, values, Number(self.result.future_value))
        if self.result.payments:
            last = N - ONE if plan.in_advance else N + ONE
            yield worked(say.time_held(), "H", N * (T - last / (number(2) * p)), values)

    def _first_interest(self) -> Iterator[Step]:
        """Of the first stretch between two additions of interest in which there is any money."""
        account, is_simple = self.account, self.plan.is_simple
        first = next((entry.tick for entry in account.entries if entry.principal), account.end)
        start = first - first % account.adding_gap
        end = min(start + account.adding_gap, account.entries[-1].tick)
        entries = [account.entry_through(start), *(it for it in account.entries if start < it.tick < end)]
        ticks = [start, *(entry.tick for entry in entries[1:]), end]
        terms: list[tuple[Decimal, Expr]] = []
        by_rate: dict[Decimal, Decimal] = defaultdict(Decimal)
        for entry, (since, until) in zip(entries, pairwise(ticks), strict=True) if end > first else ():
            rates, years = account.stage_rates[entry.stage], account.timeline.time(until - since)
            if is_simple:
                terms.append((entry.principal, number(rates.nominal, _DIGITS) * ratio(years)))
                by_rate[rates.nominal] += entry.principal * as_decimal(years)
            else:
                rate = rates.lump.over(years) - 1
                terms.append((entry.principal + entry.accrued, number(rate, _DIGITS)))
                by_rate[rate] += entry.principal + entry.accrued
        if len(terms) > _MOST_TERMS:
            terms = [(amount, number(rate, _DIGITS)) for rate, amount in by_rate.items()]
        interest = sum((amount * rate for rate, amount in by_rate.items()), Decimal(0))
        shown = number(interest, max(interest.adjusted(), 0) + self.plan.places + 4)
        numbers = total([term for term in terms if term[0]], _DIGITS)
        title = say.first_interest(is_simple, self.plan.in_cents)
        yield build_step(title, "I", A * r * T if is_simple else A * i, numbers, shown)

    def _sum(self) -> Step:
        result = self.result
        parts = (result.present_value, result.paid_in, -result.taken_out, result.interest)
        return build_step(
            say.all_dates(), "FV", total([(it, ONE) for it in parts if it]), Number(result.future_value)
        )
