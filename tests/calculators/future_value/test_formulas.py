"""Each formula, evaluated as a tree, against the ledger."""

import re
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from app.calculators.calculator import evaluate
from app.calculators.future_value import CALCULATOR
from app.calculators.future_value.formula import symbols
from app.calculators.future_value.formula.symbols import N, g, i, p, r
from app.inputs.query import parse_query
from app.report.formulas import ONE, Symbol, annuity, rising_annuity

from ...oracles.ledger import Ledger, decimal, wide
from ...support.plans import numbers, queries
from ...support.reading import value_of


def near(value):
    return pytest.approx(value, rel=Decimal("1e-20"), abs=Decimal("1e-20"))


def result_of(query):
    success = evaluate(CALCULATOR, parse_query(query)).success
    assume(success)
    return success.result


def symbols_of(plan):
    values = {"rate": plan.rate, "tax": plan.tax, "fee": plan.fee, "n": plan.compounding, "p": plan.frequency}
    values |= {"PV": plan.pv, "PMT": plan.pmt, "t": decimal(plan.term)}
    values["r"] = value_of(symbols.net_rate_formula(plan), values)
    return values | {"i": value_of(symbols.payment_rate_formula(plan), values)}


@given(queries())
@wide
def test_rates_convert_as_the_ledger_does_and_convert_back(query):
    plan = result_of(query).plan
    ledger = Ledger(query)
    values = symbols_of(plan)
    if plan.pmt:
        assert values["i"] == near(ledger.step - 1)
    assert value_of(symbols.lump_growth_formula(plan), values) == near(
        (ledger.force * decimal(ledger.term)).exp()
    )
    assert value_of(symbols.lump_growth_formula(plan), values) * plan.pv == near(ledger.lump())
    assert value_of(symbols.yearly_rate_formula(plan, i), values) == near(values["r"])
    assert value_of(symbols.typed_rate_formula(plan, r), values) == near(plan.rate)


@given(queries())
@wide
def test_a_lump_sums_formula_gives_back_its_rate_and_its_term(query):
    query = re.sub("&pmt=[^&]*", "", query)
    plan = result_of(query).plan
    values = symbols_of(plan) | {"FV": Ledger(query).lump()}
    assume(plan.pv and plan.term and values["r"])
    assert value_of(symbols.lump_rate_formula(plan), values) == near(values["r"])
    assert value_of(symbols.lump_term_formula(plan), values) == near(values["t"])


@given(queries(), st.integers(1, 200))
@wide
def test_the_annuity_is_the_sum_of_its_payments_and_nper_counts_them(query, count):
    # Level payments, and one rate for all the money.
    query = re.sub("&(growth|method)=[^&]*", "", query)
    ledger, result = Ledger(query), result_of(query)
    assume(ledger.pmt)
    plan, values = result.plan, symbols_of(result.plan)
    values |= {"N": count, "FV": ledger.balance(Fraction(count, ledger.p))}
    rate = i if values["i"] else None
    factor = value_of(annuity(rate, N), values)
    assert factor == near(sum(ledger.step**k for k in range(count)))
    assume(abs(values["FV"] - plan.pv) > 1)
    assert value_of(symbols.payment_count_formula(plan, rate), values) == near(Decimal(count))


@pytest.mark.parametrize("per_year", [1, 12])
@given(percent=st.just(0) | numbers(-5, 15), rise=st.none() | numbers(-5, 10), years=st.integers(1, 20))
@wide
def test_the_rising_annuity_is_the_sum_of_its_payments(per_year, percent, rise, years):
    """With no rise given, the payments keep pace with the rate."""
    rise = percent if rise is None else rise
    frequency = "monthly" if per_year == 12 else "annually"
    query = f"pmt=1&rate={percent}&rate_type=effective&growth={rise}&years={years}&frequency={frequency}"
    ledger, rate, often = Ledger(query), i if percent else None, p if per_year == 12 else ONE
    series = rising_annuity(rate, often, g, Symbol("Y"), keeps_pace=rise == percent)
    values = {"i": ledger.step - 1, "p": per_year, "g": ledger.growth, "Y": years}
    value = value_of(annuity(rate, often) * series, values)
    assert value == near(ledger.balance())
