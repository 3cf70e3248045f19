import pytest

from ..oracles.tools import BY_CALCULATOR, sample
from ..support.programs import sampled
from ..support.strays import STRAYS, count_sure_strays

CASES = [case for path in BY_CALCULATOR for case in sample(path, seed=1)]


@pytest.mark.slow
@pytest.mark.parametrize("plan", STRAYS)
def test_at_most_one_stray_figure_in_a_hundred_gets_a_sure_cause(plan):
    assert count_sure_strays(*STRAYS[plan], count=400) <= 4


@pytest.mark.parametrize("case", sampled(CASES, 13), ids=lambda case: f"{case.path} {case.name}")
def test_a_tools_figure_with_its_decimals_is_traced_to_what_the_tool_does(client, case):
    other = f"{case.figure:.{2 if case.figure > 100 else 4}f}"
    best, *_ = client.get(f"{case.path}/explain.json?{case.query}&other={other}").json["matches"]
    assert abs(float(best["value"])) == pytest.approx(case.figure, abs=0.0051)
    assert best["figure"] in [*client.get(f"{case.path}/result.json?{case.query}").json, "total_paid"]
    told = sorted(words for reason in best["reasons"] for words in case.causes if words in reason)
    assert (told, len(best["reasons"])) == (sorted(case.causes), len(case.causes)), best["reasons"]
