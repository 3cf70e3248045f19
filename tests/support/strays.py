"""Random figures near ours, which no convention made."""

import random

from app.calculators import CALCULATORS
from app.calculators.calculator import evaluate
from app.explain import SEARCH_PROBLEMS
from app.explain.matching import Matcher
from app.explain.problem import parse_quoted_figure
from app.explain.search import Search
from app.finance.arithmetic import decimal_context
from app.inputs.numbers import ParseContext
from app.inputs.query import parse_query

MORTGAGE = "amount=250000&rate=6.25&years=30"
LIFE = "age=35&retire=65&savings=40000&saving=700&spending=3000&rate=6&inflation=2.5"
# A calculator's path, a plan, and the key of the figure that the strays fall around.
STRAYS = {
    "a small plan": ("", "pv=500&pmt=20&rate=4&years=3", "future_value"),
    "a large plan": ("", "pv=100000&pmt=2000&rate=7&years=30&inflation=2.5&fee=0.5&tax=15", "future_value"),
    "a plan that changes": (
        "",
        "pmt=500&rate=6&years=40&change1=payment&after1=30&amount1=-900",
        "future_value",
    ),
    "a debt's payment": ("", "solve=pmt&fv=0&pv=-250000&rate=6.25&years=30&rounding=cents", "payment"),
    "a small loan's payment": ("/loan", "amount=5000&rate=9&years=3&frequency=biweekly", "payment"),
    "a mortgage's payment": ("/loan", MORTGAGE, "payment"),
    "its interest, overpaid": ("/loan", f"{MORTGAGE}&change1=extra&amount1=200", "interest"),
    "a retirement pot": ("/retire", LIFE, "at_retirement"),
    "a saving for retirement": ("/retire", f"{LIFE}&solve=saving", "saving"),
    "a retirement age": ("/retire", f"{LIFE}&solve=age", "retire"),
}


def sure_strays(path, query, key, count, seed=1):
    """Within a tenth of ours, half of them with cents. One search serves them all, to save time."""
    calculator, pick = next(it for it in CALCULATORS if it.url_prefix == path), random.Random(seed)
    with decimal_context():
        problem = SEARCH_PROBLEMS[calculator.name](evaluate(calculator, parse_query(query)).success.result)
    ours = next(abs(float(value)) for figure, value in problem.our_figures.items() if figure.key == key)
    texts = [f"{ours * pick.uniform(0.9, 1.1):.{2 * (n % 2)}f}" for n in range(count)]
    with decimal_context(problem.digits):
        trials = [
            it for space in problem.spaces for it in Search(problem.our_model, space).run_combinations()
        ]
        quotes = (parse_quoted_figure(text, ParseContext(), may_be_small=False) for text in texts)
        return sum(
            any(it.is_sure for it in Matcher(problem, trials, quoted).find_matches()) for quoted in quotes
        )
