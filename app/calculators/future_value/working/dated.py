"""The working of a plan that is run date by date: simple interest, and whole cents."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from ....finance.arithmetic import as_decimal
from ....finance.future_value.bank_account import BankAccount
from ....finance.future_value.result import Result
from ....finance.limits import NEVER
from ....report.formulas import ONE, Expr, Number, Step, Symbol, annuity, number, ratio, step_of, total
from . import formulas
from .formulas import PMT, PV, N, i, p, r, t
from .numbers import digits_needed, rate_steps, say, target_steps, values_of, worked
from .solving import solving_steps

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
        return times == NEVER or (is_even and bool(self.account.rates.nominal))

    def _by_formula(self) -> Iterator[Step]:
        plan, values = self.plan, dict(self.values)
        if plan.compounding == NEVER:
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
        yield step_of(title, "I", A * r * T if is_simple else A * i, numbers, shown)

    def _sum(self) -> Step:
        result = self.result
        parts = (result.present_value, result.paid_in, -result.taken_out, result.interest)
        return step_of(
            say.all_dates(), "FV", total([(it, ONE) for it in parts if it]), Number(result.future_value)
        )
