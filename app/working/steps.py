"""The working under a result: its steps, the meaning of their symbols, and the same as plain text."""

import re
from decimal import Decimal
from typing import NamedTuple

from ..finance.arithmetic import precise
from ..finance.bank import BankAccount
from ..finance.formula import FormulaAccount
from ..finance.plan import Solve
from ..finance.projection import Result
from ..inputs.locales import Style
from ..words.figures import Writer
from ..words.labels import Labels
from .bank import SimpleSteps, rounding_step, worked_row
from .formulas import Case
from .loan import LoanSteps, is_level_loan
from .plain import PlainSteps
from .preliminaries import rate_steps
from .solving import solving_steps
from .stages import StageSteps
from .step import FEWEST_DIGITS, MOST_DIGITS, Step

_MOST_UNFOLDED = 8
_NUMBER = re.compile("(?<=<mn>)[^<]+")
_NAME = re.compile("[A-Za-z]+")
_MEANINGS = {
    "B": "closing balance",
    "A": "amount at the start",
    "I": "interest",
    "L": "amount borrowed",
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
    "H": "years for which payments are held, in all",
    "f": "periods from the last payment to the end",
    "g": "yearly rise in the payment",
    "Y": "whole years of payments",
    "s": "a year’s payments of 1, with interest",
    "j": "what payments earn in a year",
    "m": "payments after those years",
    "e": "the base of natural logarithms",
}
_MEANINGS_IN_PERIODS = _MEANINGS | {"t": "periods", "N": "number of periods", "g": "rise in each payment"}


class Working(NamedTuple):
    steps: list[tuple[str, str]]  # each title, and its MathML
    legend: list[tuple[str, str]]
    text: str
    can_be_retyped: bool
    is_folded: bool


def working_of(result: Result, exact: Result | None, labels: Labels) -> Working:
    """`exact` is the result unrounded."""
    with precise(result.account.digits):
        steps, digits = _steps(result, exact, -1 if labels.is_debt else 1)
    style = Writer(result.plan).style
    used = set(_NAME.findall(" ".join(f"{step.name.text} {step.lines[0].text}" for step in steps)))
    meanings = _MEANINGS_IN_PERIODS if result.plan.in_periods else _MEANINGS
    text = "\n\n".join(
        f"{step.title}\n{step.name.text} = "
        + f"\n{' ' * len(step.name.text)} = ".join([style.ungrouped(line.text) for line in step.lines])
        for step in steps
    )
    drawn = [(step.title, _in_style(step.mathml, style)) for step in steps]
    legend = [(name, meaning) for name, meaning in meanings.items() if name in used]
    return Working(
        drawn,
        legend,
        text,
        digits < MOST_DIGITS,
        bool(result.plan.changes) and len(steps) > _MOST_UNFOLDED,
    )


def _in_style(mathml: str, style: Style) -> str:
    if style.group == "," and not style.in_lakhs:
        return mathml
    return _NUMBER.sub(lambda found: style.grouped(Decimal(found[0].replace(",", ""))), mathml)


def _steps(result: Result, exact: Result | None, side: int) -> tuple[list[Step], int]:
    """The steps, and how many digits their figures have."""
    plan, account = result.plan, result.account
    writer: PlainSteps | StageSteps | SimpleSteps | LoanSteps
    if isinstance(account, BankAccount) and plan.in_cents:
        return _rounded_steps(result, exact, account, side)
    if isinstance(account, BankAccount):
        writer = SimpleSteps(result, account, side)
    elif plan.solve in (Solve.PMT, Solve.PV) and is_level_loan(result):
        writer = LoanSteps(result)
    elif isinstance(account, FormulaAccount) and (
        plan.changes_in_term or result.stop or (side < 0 and plan.pmt)
    ):
        writer = StageSteps(result, account, side)
    else:
        writer = PlainSteps(result)
    return list(writer.steps()), writer.digits


def _rounded_steps(
    result: Result, exact: Result | None, account: BankAccount, side: int
) -> tuple[list[Step], int]:
    """The formula for the case, one row as the bank works it, and what rounding moved in all."""
    if exact and result.plan.solve is not Solve.TIME:
        with precise(exact.account.digits):
            steps, digits = _steps(exact, None, side)
    else:
        # Rounding can change the number of payments, so the unrounded plan's steps would end elsewhere.
        digits, plan = FEWEST_DIGITS, result.plan
        steps = [
            *solving_steps(result, digits),
            *rate_steps(Case(plan, account.rates), digits, per_payment=not plan.is_simple),
        ]
    row = list(worked_row(account, side))
    steps = [step for step in steps if step.title not in {it.title for it in row}]
    return [*steps, *row, *([rounding_step(result, exact, side)] if exact else [])], digits
