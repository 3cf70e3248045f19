from decimal import Decimal

import pytest
from app.explain.figures import figures_of_ours
from app.service import calculate

from app.explain.matching import Matcher
from app.explain.search import Search
from app.finance.arithmetic import precise
from app.inputs.form import PlanForm
from app.inputs.numbers import Context
from app.inputs.query import parameters
from app.inputs.quoted import read_quoted

from ..oracles.tools import STRAYS, sample, strays


def sure_strays(query, key, count, seed=1):
    """One search serves every figure, which is what makes so many affordable."""
    result = calculate(PlanForm, parameters(query)).calculation.result
    with precise(30):
        trials, ours = (search := Search(result.plan)).together(), figures_of_ours(result.outcome)
        quotes = (
            read_quoted(text, Context(), may_be_small=False)
            for text in strays(getattr(result, key), count, seed)
        )
        return sum(
            any(it.is_sure for it in Matcher(search, trials, ours, quoted).matches()) for quoted in quotes
        )


@pytest.mark.parametrize("plan", STRAYS)
def test_at_most_one_stray_figure_in_a_hundred_gets_a_sure_cause(plan):
    assert sure_strays(*STRAYS[plan], count=400) <= 4


@pytest.mark.parametrize(("name", "query", "figure"), list(sample(seed=1)))
def test_a_tools_figure_with_its_cents_is_traced(client, name, query, figure):
    best, *_ = client.get(f"/explain.json?{query}&other={figure:.2f}").json["matches"]
    assert abs(Decimal(best["value"]) - Decimal(figure)) < Decimal("0.011"), name
