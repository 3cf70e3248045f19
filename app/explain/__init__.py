"""Find out why another tool gave a different answer. This is an extra, and only the web layer imports it.

Calculators disagree because they follow different conventions. Take payments of 100 a month at 6% for
10 years: we get 16,387.93, and someone reports 16,469.87 from another tool. The search reruns the plan
under the likeliest combinations of known conventions, and finds that "payments at the start of the month"
gives exactly that figure. With thousands of combinations, some will match by chance, so each match is
scored by how common its conventions are and how many digits it reproduces. Only a match that chance could
hardly have given is called the cause.

    problem.py       the types that a calculator hands to the search, and the figure that the user typed
    search.py        `find_causes`, which runs the combinations and gathers the findings
    matching.py      which results match the typed figure, and how strong the evidence is
    explanation.py   the findings as the page's text and as JSON

    future_value/  loan/  retirement/     one package for each calculator, with:
        __init__.py      `build_search_problem`, which describes one result to the search
        model.py         everything that a tool may assume, and the figures that people quote
        conventions.py   the known conventions, each of which is a change to the model
        evaluator.py     the plan's figures under any model (for a loan, this is part of model.py)

The sentence that describes each convention is a macro in `templates/<calculator>/conventions.txt`.
"""

from collections.abc import Callable
from typing import Any

from . import future_value, loan, retirement
from .problem import SearchProblem

# By calculator name, the function that turns that calculator's result into a search problem.
SEARCH_PROBLEMS: dict[str, Callable[[Any], SearchProblem[Any]]] = {
    "future_value": future_value.build_search_problem,
    "loan": loan.build_search_problem,
    "retirement": retirement.build_search_problem,
}
