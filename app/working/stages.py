"""The working of a plan that changes or stops: stage by stage, each closing balance opening the next."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from ..finance.arithmetic import NOISE, ZERO, rounded
from ..finance.formula import FormulaAccount
from ..finance.plan import Method, Solve
from ..finance.projection import Result
from ..finance.rates import Growth
from ..finance.streams import Stream
from ..finance.timeline import Stage
from ..words.figures import Writer
from .formulas import SAME, Case
from .notation import ONE, Expr, fixed, number, ratio, symbol, total
from .preliminaries import digits_needed, rate_steps, target_steps
from .solving import solving_steps
from .step import Step, step_of


class StageSteps:
    """A debt is worked as a positive amount owed, so `side` is −1 for one."""

    def __init__(self, result: Result, account: FormulaAccount, side: int) -> None:
        self.result, self.account, self.side = result, account, side
        self.plan, self.line, self.write = result.plan, account.timeline, Writer(result.plan)
        stop = account.stop
        self.stages = [stage for stage in self.line.stages if stage.since < account.end]
        if stop:
            self.stages[-1] = self.stages[-1]._replace(end=stop.tick, through=stop.tick - 1)
        leads = [
            abs(self._growth(place, stream).over(1) - stream.rise)
            for place, stage in enumerate(self.stages)
            for stream in stage.streams
            if stream.rise != 1
        ]
        lead = min((lead for lead in leads if lead >= SAME), default=Decimal(1))
        self.digits = digits_needed(account, stop.needed if stop else result.exact_value, account.size, lead)

    def steps(self) -> Iterator[Step]:
        growth = (ONE + symbol("i")) ** symbol("N")
        grown, payments = symbol("A") * growth, symbol("PMT") * ((growth - ONE) / symbol("i"))
        title = "In each stage the opening balance grows, and so does each amount, from its own date"
        yield step_of(title, "B", grown + payments if self.side > 0 else grown - payments)
        yield from target_steps(self.plan, self.digits)
        yield from solving_steps(self.result, self.digits)
        for place in range(len(self.stages)):
            yield from self._rates(place)
            yield from self._stage(place)
        yield from self._ending()

    def _rates(self, place: int) -> Iterator[Step]:
        rate, rates = self.stages[place].rate, self.account.stage_rates[place]
        if place and rates is self.account.stage_rates[place - 1]:
            return
        plan = self.plan if rate is None else self.plan._replace(rate=rate, solve=Solve.FV)
        since = f", from stage {place + 1}" if place else ""
        yield from rate_steps(Case(plan, rates), self.digits, per_payment=True, whose=since)
        if plan.has_two_rates:
            lumps = Case(plan._replace(method=Method.EQUIVALENT), rates._replace(payment=rates.lump))
            yield from list(rate_steps(lumps, self.digits, per_payment=True, whose=f" for lump sums{since}"))[
                -1:
            ]

    def _stage(self, place: int) -> Iterator[Step]:
        stage, rates, line = self.stages[place], self.account.stage_rates[place], self.line
        opening, closing = self.account.pots[place], self.account.pots_at(stage.end, stage.through)
        if self.plan.has_two_rates:
            pots = [
                (": lump sums", rates.lump, opening.lumps, closing.lumps, [False]),
                (": regular payments", rates.payment, opening.payments, closing.payments, [True]),
            ]
        else:
            pots = [("", rates.payment, opening.position.balance, closing.position.balance, [False, True])]
        since = self.write.duration(line.time(stage.start)) if stage.start else "the start"
        title = f"Stage {place + 1}, from {since} to {self.write.duration(line.time(stage.end))}"
        is_last = stage is self.stages[-1] and len(pots) == 1 and not self.account.stop
        for name, growth, before, after, kinds in pots:
            terms = [(before, self._grown(growth, stage.end - stage.start))]
            for stream in stage.streams:
                if stream.is_regular in kinds:
                    terms += self._terms(stream, stage, growth)
            worked = total(
                [(self.side * amount, factor) for amount, factor in terms if abs(amount) > NOISE], self.digits
            )
            yield step_of(
                title + name, "FV" if is_last else "B", worked, self._value(after, is_last), stacked=True
            )

    def _value(self, balance: Decimal, is_last: bool) -> Expr:
        if is_last:
            return fixed(rounded(self.side * balance, self.plan.places))
        return number(self.side * balance if abs(balance) > NOISE else ZERO, self.digits)

    def _ending(self) -> Iterator[Step]:
        stage, stop = self.stages[-1], self.account.stop
        pots = self.account.pots_at(stage.end, stage.through)
        parts = [pots.lumps, pots.payments] if self.plan.has_two_rates else [pots.position.balance]
        title = "Add the two"
        if stop:
            title = f"The last amount is cut to {self.write.size(stop.needed)}, which leaves nothing"
            parts.append(stop.needed)
        if len(parts) > 1:
            worked = total([(self.side * part, ONE) for part in parts], self.digits)
            yield step_of(
                title, "FV", worked, self._value(self.result.exact_value, is_last=True), stacked=True
            )

    def _growth(self, place: int, stream: Stream) -> Growth:
        rates = self.account.stage_rates[place]
        return rates.payment if stream.is_regular else rates.lump

    def _grown(self, growth: Growth, ticks: int) -> Expr:
        periods = Fraction(ticks, self.line.period)
        if not (periods and growth.rate):
            return ONE
        return (ONE + number(growth.rate, self.digits)) ** (
            ONE if periods == 1 else ratio(periods, self.digits)
        )

    def _level(self, growth: Growth, count: int, gap: int) -> Expr:
        """What so many amounts of 1 are worth on the date of the last."""
        if count == 1 or not growth.rate:
            return ONE if count == 1 else number(count)
        step = number(growth.rate, self.digits) if gap == self.line.period else self._grown(growth, gap) - ONE
        return (self._grown(growth, count * gap) - ONE) / step

    def _rising(self, growth: Growth, rise: Decimal, years: int) -> Expr:
        """The same for yearly amounts that start at 1 and rise."""
        if years == 1:
            return ONE
        raised = number(rise)
        if abs(growth.over(1) - rise) < SAME:
            return number(years) * raised ** number(years - 1)
        gain = self._grown(growth, years * self.line.year) - raised ** number(years)
        return gain / (self._grown(growth, self.line.year) - raised)

    def _terms(self, stream: Stream, stage: Stage, growth: Growth) -> Iterator[tuple[Decimal, Expr]]:
        """Each level run of a stream: its first amount, and the factor that takes it to the stage's end."""
        index = stream.made_through(stage.since)
        head, years, tail = stream.levels(index, stream.made_through(stage.through))
        for each_year, length in ((head, 1), (stream.per_rise, years), (tail, 1)):
            if count := each_year * length:
                wait = self._grown(growth, stage.end - stream.date(index + count - 1))
                level = self._level(growth, each_year, stream.gap)
                yield stream.amount_at(index), level * self._rising(growth, stream.rise, length) * wait
                index += count
