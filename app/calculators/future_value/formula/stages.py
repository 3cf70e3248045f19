"""The working of the plans that no single compound interest formula describes.

`StagedWorking` is for a plan that changes or stops at zero. `DatedWorking` is for a plan that the engine
runs date by date, because it earns simple interest or is kept in whole cents.
"""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import chain, pairwise
from typing import NamedTuple

from ....finance.arithmetic import NOISE, ZERO, as_decimal, rounded
from ....finance.future_value.bank_account import BankAccount, Entry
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
    computed,
    growth_factor,
    number,
    ratio,
    rising_annuity,
    signed_sum,
)
from ....report.sentences import Sentences
from ..report.answer import formatter_for
from . import symbols
from .level import build_solving_steps
from .symbols import PMT, PV, RATE_TOLERANCE, N, build_formula_step, i, p, r, t

_sentences = Sentences("future_value/working.txt")

A = Symbol("A")  # an opening balance
H = Symbol("H")  # the years for which the payments are held, added up
T = Symbol("T")  # the years until interest is next added

_MAX_STAGE_STEPS_ON_SHOW = 3  # with more, all but the last stage are folded away
_MAX_SHORT_RATE_PLACES = 6  # a rate with more decimals is too long to count as exact
_MAX_INTEREST_TERMS = 4  # with more, the first interest is grouped by rate
_UNROUNDED_PLACES = 2  # the first interest is shown with this many more decimals than the currency has

# An amount, and the factor that it is multiplied by.
_Term = tuple[Decimal, Expr]


class _StageBalance(NamedTuple):
    """The money that earns one rate during a stage."""

    part: str  # "all", or "lumps" and "payments" where those earn different rates
    growth: Growth
    opening: Decimal
    closing: Decimal
    streams: list[Stream]  # the amounts that join or leave it


class StagedWorking:
    """Builds the steps for a plan that changes or stops. Each stage's closing balance opens the next."""

    def __init__(self, result: Result, account: FormulaAccount) -> None:
        self.result = result
        self.account = account
        self.plan = result.plan
        self.timeline = account.timeline
        self.stages = [stage for stage in self.timeline.stages if stage.since < account.end]
        stop = account.stop
        if stop:
            # The last stage ends just before the amount that empties the account, which has its own step.
            self.stages[-1] = self.stages[-1]._replace(end=stop.tick, through=stop.tick - 1)

    def build_steps(self) -> tuple[list[Step], list[Step]]:
        """Return the steps that are always on show, and the supporting steps that are folded away."""
        indexes = range(len(self.stages))
        steps_by_stage = [list(self._build_stage_steps(index)) for index in indexes]
        step_count = sum(len(steps) for steps in steps_by_stage)
        first_on_show = 0 if step_count <= _MAX_STAGE_STEPS_ON_SHOW else len(self.stages) - 1

        general_formula = A * growth_factor(i, N) + PMT * annuity(i, N)
        balance_steps = [
            build_step(_sentences.stages(), "B", general_formula),
            *chain.from_iterable(steps_by_stage[first_on_show:]),
            *self._build_closing_steps(),
        ]
        solving_steps = build_solving_steps(self.result)

        values = symbols.build_symbol_values(self.plan, self.account.rates)
        supporting_steps = list(symbols.build_target_steps(self.plan, values))
        for index in indexes:
            supporting_steps.extend(self._build_rate_steps(index))
        supporting_steps.extend(chain.from_iterable(steps_by_stage[:first_on_show]))

        if self.result.exact_term:
            # A formula gives the time, so the stages only confirm it.
            return solving_steps, supporting_steps + balance_steps
        return balance_steps + solving_steps, supporting_steps

    def _build_rate_steps(self, index: int) -> Iterator[Step]:
        """Yield the steps that convert a stage's rate, unless it is the same as in the stage before."""
        rates = self.account.stage_rates[index]
        if index > 0 and rates is self.account.stage_rates[index - 1]:
            return
        plan = self.plan
        if (typed_rate := self.stages[index].rate) is not None:
            # A change's rate is never the unknown, so it is shown exactly as typed.
            plan = plan._replace(rate=typed_rate, solve=Unknown.FV)
        values = symbols.build_symbol_values(plan, rates)
        yield from symbols.build_rate_steps(plan, values, per_payment=True, stage_index=index)

        if plan.has_two_rates:
            # Lump sums earn the equivalent rate. Only the last step of that conversion is new.
            lump_plan = plan._replace(method=Method.EQUIVALENT)
            values = symbols.build_symbol_values(lump_plan, rates._replace(payment=rates.lump))
            lump_steps = list(symbols.build_rate_steps(lump_plan, values, per_payment=True))
            yield lump_steps[-1]._replace(title=_sentences.lump_rate(index))

    def _build_stage_steps(self, index: int) -> Iterator[Step]:
        """Yield the step from a stage's opening balance to its closing one, for each rate that it has."""
        stage = self.stages[index]
        formatter = formatter_for(self.plan)
        start_text = formatter.duration(self.timeline.time(stage.start)) if stage.start else ""
        end_text = formatter.duration(self.timeline.time(stage.end))
        balances = self._split_balance(index)
        gives_answer = stage is self.stages[-1] and len(balances) == 1 and not self.account.stop
        for balance in balances:
            terms = [(balance.opening, self._build_growth(balance.growth, stage.end - stage.start))]
            for stream in balance.streams:
                terms.extend(self._build_stream_terms(stream, stage, balance.growth))
            nonzero_terms = [(amount, factor) for amount, factor in terms if abs(amount) > NOISE]
            addition = signed_sum(nonzero_terms, self.plan.places)
            title = _sentences.stage(index + 1, start_text, end_text, balance.part)
            if gives_answer:
                yield build_step(title, "FV", addition, Number(self.result.future_value))
            else:
                closing = balance.closing if abs(balance.closing) > NOISE else ZERO
                yield build_step(title, "B", addition, computed(closing, self.plan.places))

    def _split_balance(self, index: int) -> list[_StageBalance]:
        """Return a stage's money as one balance, or as two if lump sums and payments earn different rates."""
        stage = self.stages[index]
        rates = self.account.stage_rates[index]
        opening = self.account.pots[index]
        closing = self.account.pots_at(stage.end, stage.through)
        if not self.plan.has_two_rates:
            return [
                _StageBalance(
                    "all", rates.payment, opening.position.balance, closing.position.balance, stage.streams
                )
            ]
        lump_streams = [stream for stream in stage.streams if not stream.is_regular]
        payment_streams = [stream for stream in stage.streams if stream.is_regular]
        return [
            _StageBalance("lumps", rates.lump, opening.lumps, closing.lumps, lump_streams),
            _StageBalance("payments", rates.payment, opening.payments, closing.payments, payment_streams),
        ]

    def _build_closing_steps(self) -> Iterator[Step]:
        """Yield the step that adds two balances together, or adds the last amount of a plan that stops."""
        stage = self.stages[-1]
        pots = self.account.pots_at(stage.end, stage.through)
        parts = [pots.lumps, pots.payments] if self.plan.has_two_rates else [pots.position.balance]
        stop = self.account.stop
        last = self.result.ending.last
        if stop and last:
            # Amounts that move the other way at that moment are made in full, and are shown apart.
            amounts_due = [amount for _, amount in self.timeline.amounts_due(stop.tick)]
            opposing = sum((amount for amount in amounts_due if amount * stop.due < 0), ZERO)
            parts.extend(part for part in (opposing, stop.needed - opposing) if abs(part) > NOISE)
            title = _sentences.leaves_nothing(formatter_for(self.plan).unsigned_money(last.paid))
        else:
            title = _sentences.add_the_two()
        if len(parts) > 1:
            addition = signed_sum([(part, ONE) for part in parts], self.plan.places)
            answer = Number(rounded(self.result.exact_value, self.plan.places))
            yield build_step(title, "FV", addition, answer)

    def _build_stream_terms(self, stream: Stream, stage: Stage, growth: Growth) -> Iterator[_Term]:
        """Yield the terms that take a stream's amounts in this stage to the stage's end.

        A rising stream has up to three runs: the amounts before its first rise, its whole years, and the
        amounts after them. Each term is a run's first amount, and the factor for the whole run.
        """
        rate = self._build_rate(growth)
        index = stream.count_through(stage.since)
        head_count, whole_years, tail_count = stream.split_at_rises(
            index, stream.count_through(stage.through)
        )
        keeps_pace = whole_years > 1 and abs(growth.over(1) - stream.rise) < RATE_TOLERANCE
        periods_per_year = self._build_periods(self.timeline.ticks_per_year)
        rise = number(stream.rise - 1)
        for count_per_year, years in (
            (head_count, 1),
            (stream.amounts_per_rise, whole_years),
            (tail_count, 1),
        ):
            count = count_per_year * years
            if count == 0:
                continue
            one_year = annuity(rate, _build_count(count_per_year), self._build_periods(stream.gap))
            all_years = rising_annuity(
                rate, periods_per_year, rise, _build_count(years), keeps_pace=keeps_pace
            )
            to_stage_end = self._build_growth(growth, stage.end - stream.tick_at(index + count - 1))
            yield stream.amount_at(index), one_year * all_years * to_stage_end
            index += count

    def _build_rate(self, growth: Growth) -> Expr | None:
        """Return the rate per period, written like 0.07/12 if that is exact and shorter, or None for 0%."""
        yearly_rate = growth.rate * growth.per_year
        short_yearly_rate = rounded(yearly_rate, _MAX_SHORT_RATE_PLACES)
        is_yearly_short = abs(short_yearly_rate - yearly_rate) < RATE_TOLERANCE
        is_periodic_long = abs(growth.rate - rounded(growth.rate, _MAX_SHORT_RATE_PLACES)) > RATE_TOLERANCE
        if is_yearly_short and is_periodic_long:
            return number(short_yearly_rate).inline_divide(number(growth.per_year))
        if is_periodic_long:
            return computed(growth.rate)
        return number(rounded(growth.rate, _MAX_SHORT_RATE_PLACES)) if growth.rate else None

    def _build_periods(self, ticks: int) -> Expr:
        """Return a length of time as a number of payment periods."""
        if ticks == self.timeline.ticks_per_period:
            return ONE
        return ratio(Fraction(ticks, self.timeline.ticks_per_period))

    def _build_growth(self, growth: Growth, ticks: int) -> Expr:
        """Return the factor by which money grows in a length of time."""
        return growth_factor(self._build_rate(growth), self._build_periods(ticks)) if ticks else ONE


def _build_count(count: int) -> Expr:
    """Return a count as a number, or as `ONE` (which drops out of a formula) if it is 1."""
    return ONE if count == 1 else number(count)


class DatedWorking:
    """Builds the steps for a plan that is run date by date.

    Simple interest on level payments has a formula. Any other plan shows how its first interest is worked
    out, and then its totals.
    """

    def __init__(self, result: Result, account: BankAccount) -> None:
        self.result = result
        self.account = account
        self.plan = result.plan
        self.values = symbols.build_symbol_values(self.plan, account.rates)

    def build_steps(self) -> tuple[list[Step], list[Step]]:
        """Return the steps that are always on show, and the supporting steps that are folded away."""
        supporting_steps = [
            *symbols.build_target_steps(self.plan, self.values),
            *symbols.build_rate_steps(self.plan, self.values, per_payment=False),
        ]
        solving_steps = build_solving_steps(self.result)
        if self._has_formula:
            main_step, *time_held_steps = self._build_formula_steps()
            return [main_step, *solving_steps], supporting_steps + time_held_steps
        interest_steps = [self._build_first_interest_step(), *self._build_cut_interest_steps()]
        return [*interest_steps, self._build_total_step(), *solving_steps], supporting_steps

    @property
    def _has_formula(self) -> bool:
        """Whether this is simple interest on level payments that fall alike in every compounding period."""
        plan = self.plan
        if plan.in_cents or plan.changes_in_term or plan.payment_rises or self.result.stop:
            return False
        if plan.compounding == Compounding.NEVER:
            return True
        has_whole_periods = (plan.term * plan.compounding).denominator == 1
        has_even_payments = not plan.pmt or plan.frequency % plan.compounding == 0
        return has_whole_periods and has_even_payments and self.account.rates.nominal != 0

    def _build_formula_steps(self) -> Iterator[Step]:
        """Yield the simple interest formula, and then the step for H if there are payments.

        The N payments of a span between two additions of interest come to PMT × (N + r × H) at its end.
        Without compounding, the whole term is one span. With it, the spans form an annuity.
        """
        plan = self.plan
        values = dict(self.values)
        if plan.compounding == Compounding.NEVER:
            span_years = plan.term
            span_payments = self.result.payments
            lump_factor = ONE + r * t
            spans_factor = ONE
        else:
            compoundings = symbols.compoundings_symbol(plan) or ONE
            span_years = Fraction(1, plan.compounding)
            span_payments = plan.frequency // plan.compounding
            lump_factor = symbols.compound_growth_formula(r, compoundings, t)
            spans_factor = annuity(r.inline_divide(compoundings), compoundings * t)
            if plan.rate_is_effective:
                values["r"] = computed(self.account.rates.nominal)

        # On average a payment is made (N + 1)/2 periods into the span, or (N − 1)/2 if it is in advance.
        offset = -1 if plan.in_advance else 1
        mean_payment_time = Fraction(span_payments + offset, 2 * plan.frequency)
        values["N"] = number(span_payments)
        values["H"] = ratio(span_payments * (span_years - mean_payment_time))
        values["T"] = ratio(span_years)

        formula = PV * lump_factor
        if self.result.payments:
            payments_value = PMT * (N + r * H) * spans_factor
            formula = formula + payments_value if plan.pv else payments_value
        answer = Number(self.result.future_value)
        yield build_formula_step(_sentences.simple_formula(), "FV", formula, values, answer)

        if self.result.payments:
            offset_count = N - ONE if plan.in_advance else N + ONE
            time_held = N * (T - offset_count / (number(2) * p))
            yield build_formula_step(_sentences.time_held(), "H", time_held, values)

    def _build_first_interest_step(self) -> Step:
        """Return the step that works out the first interest that is added."""
        is_simple = self.plan.has_simple_interest
        terms: list[_Term] = []
        # What each rate is multiplied by: amount × years at simple interest, and otherwise the amount.
        amounts_by_rate: dict[Decimal, Decimal] = defaultdict(Decimal)
        for entry, years in self._list_first_holdings():
            rates = self.account.stage_rates[entry.stage]
            if is_simple:
                terms.append((entry.principal, self._build_rate(rates.nominal) * ratio(years)))
                amounts_by_rate[rates.nominal] += entry.principal * as_decimal(years)
            else:
                rate = rates.lump.over(years) - 1
                balance = entry.principal + entry.accrued
                terms.append((balance, self._build_rate(rate)))
                amounts_by_rate[rate] += balance
        if len(terms) > _MAX_INTEREST_TERMS:
            terms = [(amount, self._build_rate(rate)) for rate, amount in amounts_by_rate.items()]

        interest = sum((amount * rate for rate, amount in amounts_by_rate.items()), ZERO)
        answer = Number(rounded(interest, self.plan.places + _UNROUNDED_PLACES))
        addition = signed_sum([(amount, factor) for amount, factor in terms if amount], self.plan.places)
        formula = A * r * T if is_simple else A * i
        title = _sentences.first_interest(is_simple, self.plan.in_cents)
        return build_step(title, "I", formula, addition, answer)

    def _build_rate(self, rate: Decimal) -> Expr:
        """Return a rate exactly if it is the one that was typed, and otherwise as a computed number."""
        is_typed = rate == self.plan.rate and self.plan.solve is not Unknown.RATE
        return number(rate) if is_typed else computed(rate)

    def _list_first_holdings(self) -> list[tuple[Entry, Fraction]]:
        """Return each state of the account that earns the first interest, with the years that it lasts.

        They cover the first span between two additions of interest in which the account holds any money.
        """
        account = self.account
        first_money_tick = next((entry.tick for entry in account.entries if entry.principal), account.end)
        span_start = first_money_tick - first_money_tick % account.ticks_per_credit
        span_end = min(span_start + account.ticks_per_credit, account.entries[-1].tick)
        if span_end <= first_money_tick:
            return []
        later_entries = [entry for entry in account.entries if span_start < entry.tick < span_end]
        entries = [account.entry_through(span_start), *later_entries]
        ticks = [span_start, *(entry.tick for entry in later_entries), span_end]
        durations = [account.timeline.time(end - start) for start, end in pairwise(ticks)]
        return list(zip(entries, durations, strict=True))

    def _build_cut_interest_steps(self) -> Iterator[Step]:
        """Yield the step that cuts the interest, if that is what took the balance past zero."""
        stop = self.account.stop
        if stop and stop.by_interest and (cut := rounded(stop.needed, self.plan.places)):
            interest = self.result.interest
            addition = signed_sum([(interest - cut, ONE), (cut, ONE)])
            yield build_step(_sentences.cut_interest(), "I", addition, Number(interest))

    def _build_total_step(self) -> Step:
        """Return the step that adds up the starting amount, the money in and out, and the interest."""
        result = self.result
        parts = (result.present_value, result.paid_in, -result.taken_out, result.interest)
        addition = signed_sum([(part, ONE) for part in parts if part])
        return build_step(_sentences.all_dates(), "FV", addition, Number(result.future_value))
