"""The formula for this plan alone, with no unused terms, in symbols or in the user's numbers."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from math import ceil, floor

from ..finance.plan import CONTINUOUS, Plan, Solve
from ..finance.rates import Rates, target_of
from .notation import ONE, Expr, ln, number, ratio, symbol

SAME = Decimal("1e-30")

Lookup = Callable[[str], Expr]


class Case:
    """Which form of each formula a plan needs."""

    def __init__(self, plan: Plan, rates: Rates) -> None:
        self.plan, self.rates = plan, rates
        periods = plan.term * plan.frequency if plan.has_payments else Fraction(0)
        self.count = ceil(periods) if plan.in_advance else floor(periods)
        self.has_lump = bool(plan.pv) or plan.solve is Solve.PV or not self.count
        self.earns = bool(rates.payment.rate)
        self.continuous = plan.compounding == CONTINUOUS
        self.separate = plan.compounds_separately
        self.wait = periods - self.count + plan.in_advance if self.count else Fraction(0)
        self.rises = plan.payment_rises
        self.years, self.rest = divmod(self.count, plan.frequency)
        self.lead = rates.payment.factor**plan.frequency - 1 - plan.growth if self.rises else Decimal(1)
        self.net_name = "i" if plan.in_periods else "R" if plan.rate_is_effective else "r"
        self.lump_in_periods = plan.in_periods or (
            bool(self.count) and plan.compounding == plan.frequency and not plan.has_part_period
        )

    @property
    def keeps_pace(self) -> bool:
        """The payment rises exactly as fast as money grows, so the usual formula would divide by zero."""
        return abs(self.lead) < SAME


def numbers_of(case: Case, digits: int) -> Lookup:
    """Each symbol's value: typed ones exactly, computed ones to so many significant digits."""
    plan, rates = case.plan, case.rates

    def given(value: Decimal, unknown: Solve) -> Expr:
        return number(value, digits) if plan.solve is unknown else number(value)

    values: dict[str, Callable[[], Expr]] = {
        "PV": lambda: given(plan.pv, Solve.PV),
        "PMT": lambda: given(plan.pmt, Solve.PMT),
        "FV": lambda: number(target_of(plan, plan.term), digits) if plan.fv_is_real else number(plan.fv),
        "rate": lambda: given(plan.rate, Solve.RATE),
        "tax": lambda: number(plan.tax),
        "fee": lambda: number(plan.fee),
        "R": lambda: given(rates.net, Solve.RATE),
        "r": lambda: number(rates.nominal, digits) if plan.rate_is_effective else lookup("R"),
        "i": lambda: lookup("R") if plan.in_periods else number(rates.payment.rate, digits),
        "g": lambda: number(plan.growth),
        "n": lambda: number(plan.compounding),
        "p": lambda: number(plan.frequency),
        "t": lambda: ratio(plan.term, digits),
        "N": lambda: number(case.count) if case.count else lookup("t"),
        "f": lambda: ratio(case.wait, digits),
        "s": lambda: number(rates.payment.annuity(plan.frequency), digits),
        "j": lambda: number(rates.payment.every(1).rate, digits),
        "Y": lambda: number(case.years),
        "m": lambda: number(case.rest),
        "e": lambda: symbol("e"),
    }
    known: dict[str, Expr] = {}

    def lookup(name: str) -> Expr:
        if name not in known:
            known[name] = values[name]()
        return known[name]

    return lookup


class Formulas:
    """Every formula, written with whatever `lookup` gives for a symbol."""

    def __init__(self, case: Case, lookup: Lookup) -> None:
        self.case, self.plan, self.of = case, case.plan, lookup

    @property
    def _n(self) -> Expr:
        return ONE if self.plan.compounding == 1 else self.of("n")

    @property
    def _p(self) -> Expr:
        return ONE if self.plan.frequency == 1 else self.of("p")

    @property
    def _periods(self) -> Expr:
        """The term in periods: N, unless N is counting the whole payments of a part period."""
        return self.of("t" if self.plan.has_part_period and self.case.count else "N")

    def net_rate(self) -> Expr:
        plan, of = self.plan, self.of
        taxed = of("rate") * (ONE - of("tax")) if plan.tax and plan.rate > 0 else of("rate")
        return taxed - of("fee") if plan.fee else taxed

    def gross_rate(self, net: Expr) -> Expr:
        plan, of = self.plan, self.of
        before_fee = net + of("fee") if plan.fee else net
        return before_fee / (ONE - of("tax")) if plan.tax and plan.rate > 0 else before_fee

    def nominal_rate(self) -> Expr:
        growth = ONE + self.of("R")
        return ln(growth) if self.case.continuous else self._n * (growth ** ONE.over(self._n) - ONE)

    def payment_rate(self) -> Expr:
        plan, of, p = self.plan, self.of, self._p
        if plan.rate_is_effective and not self.case.separate:
            return of("R") if p is ONE else (ONE + of("R")) ** ONE.over(p) - ONE
        if self.case.separate or plan.compounding == plan.frequency:
            return of("r") / p
        if self.case.continuous:
            return of("e") ** of("r").over(p) - ONE
        return (ONE + of("r").over(self._n)) ** self._n.over(p) - ONE

    def lump_factor(self) -> Expr:
        case, of = self.case, self.of
        if not case.earns:
            return ONE
        if case.lump_in_periods:
            return (ONE + of("i")) ** self._periods
        if self.plan.rate_is_effective:
            return (ONE + of("R")) ** of("t")
        if case.continuous:
            return of("e") ** (of("r") * of("t"))
        return (ONE + of("r").over(self._n)) ** (self._n * of("t"))

    def payments_factor(self) -> Expr:
        case = self.case
        factor = self._rising() if case.rises else self._level(self.of("N"))
        if not case.wait:
            return factor
        return factor * self._grown(ONE if case.wait == 1 else self.of("f"))

    def _grown(self, periods: Expr) -> Expr:
        return (ONE + self.of("i")) ** periods if self.case.earns else ONE

    def _level(self, count: Expr) -> Expr:
        return (self._grown(count) - ONE) / self.of("i") if self.case.earns and count is not ONE else count

    def year_of_payments(self) -> Expr:
        return self._level(self.of("p"))

    def yearly_rate(self) -> Expr:
        return self._grown(self.of("p")) - ONE

    def _rising(self) -> Expr:
        """A growing annuity of whole years' payments, and then those left over."""
        case, of, yearly = self.case, self.of, self.plan.frequency == 1
        years, rate, raised = of("N" if yearly else "Y"), of("i" if yearly else "j"), ONE + of("g")
        if case.keeps_pace:
            series = years * raised ** (years - ONE)
        elif case.earns:
            series = ((ONE + rate) ** years - raised**years) / (rate - of("g"))
        else:
            series = (raised**years - ONE) / of("g")
        whole_years = series if yearly else of("s" if case.earns else "p") * series
        if not case.rest:
            return whole_years
        return whole_years * self._grown(of("m")) + raised**years * self._level(of("m"))

    def rate_of_lump(self) -> Expr:
        """The net rate that turns PV into FV with no payments."""
        of = self.of
        growth = of("FV") / of("PV")
        if self.plan.in_periods:
            return growth ** ONE.over(of("N")) - ONE
        if self.plan.rate_is_effective:
            return growth ** ONE.over(of("t")) - ONE
        if self.case.continuous:
            return ln(growth) / of("t")
        return self._n * (growth ** ONE.over(self._n * of("t")) - ONE)

    def term_of_lump(self) -> Expr:
        of = self.of
        growth = ln(of("FV") / of("PV"))
        if self.plan.in_periods or self.plan.rate_is_effective:
            return growth / ln(ONE + of("i" if self.plan.in_periods else "R"))
        if self.case.continuous:
            return growth / of("r")
        return growth / (self._n * ln(ONE + of("r").over(self._n)))

    def periods_needed(self) -> Expr:
        """A spreadsheet's NPER."""
        of, has_lump = self.of, self.case.has_lump
        if not self.case.earns:
            return (of("FV") - of("PV") if has_lump else of("FV")) / of("PMT")
        payment = of("PMT") * (ONE + of("i")) if self.plan.in_advance else of("PMT")
        first_step = of("PV") * of("i") + payment if has_lump else payment
        return ln((of("FV") * of("i") + payment) / first_step) / ln(ONE + of("i"))

    def combined(self, unknown: Solve, lump: Expr, payments: Expr) -> Expr:
        """The equation of value, rearranged for the unknown, around the two factors."""
        case, of = self.case, self.of
        if unknown is Solve.PV:
            return (of("FV") - of("PMT") * payments if case.count else of("FV")) / lump
        if unknown is Solve.PMT:
            return (of("FV") - of("PV") * lump if case.has_lump else of("FV")) / payments
        if not case.count:
            return of("PV") * lump
        return of("PV") * lump + of("PMT") * payments if case.has_lump else of("PMT") * payments

    def equation(self, unknown: Solve) -> Expr:
        lump = self.lump_factor() if self.case.has_lump else ONE
        return self.combined(unknown, lump, self.payments_factor() if self.case.count else ONE)
