"""The guide's example figures, which come from the engine like any other result."""

from typing import NamedTuple

from ..finance.arithmetic import ZERO
from ..inputs.form import PlanForm
from ..inputs.query import parameters
from ..service import calculate
from ..words.answer import answer_to
from ..words.figures import Writer
from ..words.labels import labels_for


class Example(NamedTuple):
    query: str
    answer: str
    total_interest: str
    real_value: str
    effective_rate: str
    real_rate: str


def example(query: str) -> Example:
    attempt = calculate(PlanForm, parameters(query))
    if not (calculation := attempt.calculation):
        raise ValueError(f"The example {query} has no result: {attempt.errors}")
    result = calculation.result
    write = Writer(result.plan)
    return Example(
        calculation.query,
        answer_to(result, labels_for(result)).figure,
        write.size(result.interest),
        write.money(result.real_value),
        write.percent(result.effective_rate or ZERO),
        write.percent(result.real_rate or ZERO),
    )
