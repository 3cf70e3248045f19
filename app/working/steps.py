"""The working under a result: its steps, the meaning of their symbols, and the same as plain text."""

import re
from typing import NamedTuple

from ..finance.arithmetic import precise
from ..finance.formula import FormulaAccount
from ..finance.projection import Result
from ..words.labels import Labels
from .plain import PlainSteps
from .stages import StageSteps
from .step import MOST_DIGITS, Step

_MOST_UNFOLDED = 8
_NAME = re.compile("[A-Za-z]+")
_MEANINGS = {
    "B": "balance at the end of a stage",
    "A": "balance at its start",
    "FV": "future value",
    "PV": "starting amount",
    "PMT": "payment",
    "R": "effective annual rate",
    "r": "yearly rate, as a decimal",
    "n": "compoundings a year",
    "t": "years",
    "p": "payments a year",
    "i": "rate per period",
    "N": "number of payments",
    "f": "periods from the last payment to the end",
    "g": "yearly rise in the payment",
    "Y": "whole years of payments",
    "s": "a year’s payments of 1, with interest",
    "j": "what payments earn in a year",
    "m": "payments after those years",
    "e": "2.71828…",
}
_MEANINGS_IN_PERIODS = _MEANINGS | {"t": "periods", "N": "number of periods", "g": "rise in each payment"}


class Working(NamedTuple):
    steps: list[Step]
    legend: list[tuple[str, str]]
    text: str
    can_be_retyped: bool
    is_folded: bool


def working_of(result: Result, labels: Labels) -> Working:
    account = result.account
    with precise(account.digits):
        writer: PlainSteps | StageSteps
        if isinstance(account, FormulaAccount) and (result.plan.changes_in_term or result.stop):
            writer = StageSteps(result, account, -1 if labels.is_debt else 1)
        else:
            writer = PlainSteps(result)
        steps = list(writer.steps())
    used = set(_NAME.findall(" ".join(f"{step.name.text} {step.lines[0].text}" for step in steps)))
    meanings = _MEANINGS_IN_PERIODS if result.plan.in_periods else _MEANINGS
    text = "\n\n".join(
        f"{step.title}\n{step.name.text} = "
        + f"\n{' ' * len(step.name.text)} = ".join([line.text for line in step.lines])
        for step in steps
    )
    legend = [(name, meaning) for name, meaning in meanings.items() if name in used]
    return Working(
        steps,
        legend,
        text,
        writer.digits < MOST_DIGITS,
        bool(result.plan.changes) and len(steps) > _MOST_UNFOLDED,
    )
