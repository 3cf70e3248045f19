from decimal import Decimal

import pytest

from app.calculators.attempt import attempt
from app.calculators.future_value import CALCULATOR
from app.explain.matching import Matcher
from app.explain.search import Search
from app.finance.arithmetic import precise
from app.inputs.numbers import Context
from app.inputs.query import parameters
from app.inputs.quoted import read_quoted

from ..oracles.tools import STRAYS, sample, strays


def sure_strays(query, key, count, seed=1):
    """One search serves every figure, which is what makes so many affordable."""
    result = attempt(CALCULATOR, parameters(query)).answered.result
    with precise():
        subject = CALCULATOR.subject(result)
    with precise(subject.digits):
        trials = Search(subject).together()
        quotes = (
            read_quoted(text, Context(), may_be_small=False)
            for text in strays(getattr(result, key), count, seed)
        )
        return sum(any(it.is_sure for it in Matcher(subject, trials, quoted).matches()) for quoted in quotes)


@pytest.mark.parametrize("plan", STRAYS)
def test_at_most_one_stray_figure_in_a_hundred_gets_a_sure_cause(plan):
    assert sure_strays(*STRAYS[plan], count=400) <= 4


FIRST, EFFECTIVE, YEARLY = "start of its period", "read as an effective", "and then the whole year’s payments"
ROUNDED, TAX_AT_END = "Interest is rounded each time", "Tax is taken once, at the end"
# What each tool does, as its code in oracles/tools.py has it: words from each reason, in order.
CAUSES = {
    "payments first": [FIRST],
    "effective, payments first": [FIRST, EFFECTIVE],
    "yearly loop": [YEARLY],
    "yearly loop, a year too many": ["on its first day", "one year more"],
    "mid-year": ["half a year’s interest"],
    "regular saver": ["regular saver"],
    "SIP": ["SIP calculator"],
    "step-up SIP": [FIRST],
    "daily, shared out": ["daily", "shared out"],
    "quarterly, unscaled": ["once in each compounding period"],
    "rounded rate, rounded balance": [FIRST, "rounded to 2 decimals", ROUNDED],
    "simple interest": [FIRST, "simple interest throughout"],
    "interest earned": [EFFECTIVE],
    "tax at the end": [FIRST, TAX_AT_END],
    "tax each year": ["Tax is taken once a year"],
    "fee monthly": [FIRST, EFFECTIVE, "twelfth of the fee"],
    "fee yearly": ["at the end of each year"],
    "four at once": [FIRST, EFFECTIVE, TAX_AT_END, "(1 − fee)"],
    "today's money": [YEARLY],
    "Canadian": ["Canadian"],
    "flat rate": ["whole loan for the whole term"],
    "accelerated": ["half a monthly one"],
    "payment times N": ["rounded payment times"],
    "whole payment times N": ["rounded to a whole unit"],
    "fee after the payment": ["after the payment has gone in"],
    "lender's interest": [ROUNDED],
    "doubling time": [EFFECTIVE],
    "growth rate": [EFFECTIVE],
}


@pytest.mark.parametrize(("name", "query", "figure"), list(sample(seed=1)))
def test_a_tools_figure_with_its_cents_is_traced_to_what_the_tool_does(client, name, query, figure):
    best, *_ = client.get(f"/explain.json?{query}&other={figure:.2f}").json["matches"]
    assert f"{Decimal(best['value']):.2f}" == f"{figure:.2f}"
    for words, reason in zip(CAUSES[name], best["reasons"], strict=True):
        assert words in reason
