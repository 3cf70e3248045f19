"""An answer as an input of the next question, with the fewest decimals that keep the plan whole."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

from ...finance.arithmetic import rounded, unit
from ...finance.retirement.plan import Question
from ...finance.retirement.result import Result, answered
from ...inputs.numbers import Kind, write_number
from .form import RetirementForm
from .link import write_age

_MOST_DECIMALS = 6


def carry(form: RetirementForm, result: Result, question: str) -> dict[str, str]:
    match result.plan.question:
        case Question.AGE:
            return {"retire": write_age(result.plan.retire)}
        case Question.SAVING:
            return {"saving": write_number(_saving(result, question), Kind.AMOUNT), "saving_as": "amount"}
        case Question.SPENDING:
            return {"spending": write_number(_spending(result, question), Kind.AMOUNT)}
    return {}


def _saving(result: Result, question: str) -> Decimal:
    """A cent saved can buy more than a cent of spending, which would then not be the amount just hidden."""
    plan = result.plan._replace(question=Question.SPENDING)
    for saving in _roundings(result, ROUND_CEILING) if question == plan.question else ():
        if (other := answered(plan._replace(saving=saving))) and other.plan.spending == plan.spending:
            return saving
    return plan.saving


def _spending(result: Result, question: str) -> Decimal:
    plan = result.plan._replace(question=Question.SAVING)
    hidden = rounded(plan.own_saving, plan.places)
    for spending in _roundings(result, ROUND_FLOOR) if question == plan.question else ():
        if (other := answered(plan._replace(spending=spending))) and other.plan.saving == hidden:
            return spending
    return plan.spending


def _roundings(result: Result, way: str) -> list[Decimal]:
    """The exact answer with ever more decimals, always on the side that works."""
    if not result.limit or result.limit.amount <= 0:
        return []
    exact = rounded(result.limit.amount, 20)
    return [exact.quantize(unit(result.plan.places + more), way) for more in range(_MOST_DECIMALS)]
