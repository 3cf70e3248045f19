"""Random figures near the app's own. No convention made them, so `/explain` should not be sure of a cause."""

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


def count_sure_strays(path, query, key, count, seed=1):
    """Return how many of `count` random figures are given a sure cause.

    The figures lie within a tenth of the app's, and half of them have cents. This calls the search directly,
    because one run of it can serve every figure, where the route would repeat it for each.
    """
    calculator = next(calculator for calculator in CALCULATORS if calculator.url_prefix == path)
    with decimal_context():
        result = evaluate(calculator, parse_query(query)).success.result
        problem = SEARCH_PROBLEMS[calculator.name](result)
    our_value = next(abs(float(value)) for figure, value in problem.our_figures.items() if figure.key == key)

    generator = random.Random(seed)
    sure_count = 0
    with decimal_context(problem.digits):
        trials = []
        for space in problem.spaces:
            trials += Search(problem.our_model, space).run_combinations()
        for number in range(count):
            places = 2 if number % 2 else 0
            text = f"{our_value * generator.uniform(0.9, 1.1):.{places}f}"
            quoted = parse_quoted_figure(text, ParseContext(), may_be_small=False)
            if any(match.is_sure for match in Matcher(problem, trials, quoted).find_matches()):
                sure_count += 1
    return sure_count
