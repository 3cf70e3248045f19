"""The guide's example figures, which come from the engine like any other result."""

from typing import NamedTuple

from ..inputs.form import PlanForm
from ..inputs.query import parameters
from ..service import calculate
from ..words.answer import answer_to
from ..words.figures import money_in, percent
from ..words.labels import labels_for


class Example(NamedTuple):
    query: str
    answer: str
    interest: str
    real_value: str
    effective_rate: str
    real_rate: str


def example(query: str) -> Example:
    attempt = calculate(PlanForm, parameters(query))
    if not (calculation := attempt.calculation):
        raise ValueError(f"The example {query} has no result: {attempt.errors}")
    result = calculation.result
    money = money_in(result.plan.currency)
    return Example(
        calculation.query,
        answer_to(result, labels_for(result)).figure,
        money(result.interest),
        money(result.real_value),
        percent(result.effective_rate),
        percent(result.real_rate),
    )
