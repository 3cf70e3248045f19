"""A plan written as its one canonical query string: fixed order, defaults left out."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from fractions import Fraction
from urllib.parse import quote

from ...finance.arithmetic import rounded, smallest_unit
from ...finance.limits import DEFAULT_LOCALE
from ...finance.retirement.plan import USUAL_UNTIL, Plan, Question
from ...finance.retirement.result import Result, try_project
from ...inputs.lengths import format_length
from ...inputs.numbers import NumberKind, format_number, format_percent
from .form import RetirementForm

_UNKNOWNS = {
    Question.SAVING: ("saving", "saving_as"),
    Question.SPENDING: ("spending",),
    Question.AGE: ("retire",),
}


def query_for_plan(plan: Plan) -> str:
    """Only the name needs escaping: every other value is digits, letters, `-` and `.`."""
    is_share = plan.saving_share is not None
    values = {
        "solve": "" if plan.question is Question.LASTS else plan.question.value,
        "age": write_age(plan.age),
        "retire": write_age(plan.retire),
        "until": "" if plan.until == USUAL_UNTIL else write_age(plan.until),
        "savings": _amount(plan.savings or None),
        "saving": _percent(plan.saving_share) if is_share else _amount(plan.saving or None),
        "saving_as": "percent" if is_share else "",
        "salary": _amount(plan.salary),
        "match": _percent(plan.match or None),
        "growth": _percent(plan.growth),
        "spending": _amount(plan.spending),
        "rate": _percent(plan.rate),
        "rate_retired": _percent(plan.rate_retired),
        "inflation": _percent(plan.inflation),
        "leave": _amount(plan.leave or None),
    }
    for number, change in enumerate(plan.changes, 1):
        values[f"change{number}"] = change.kind.value
        values[f"amount{number}"] = _amount(change.amount)
        values[f"at{number}"] = write_age(change.at)
        values[f"to{number}"] = write_age(change.to)
        values[f"real{number}"] = "" if change.is_real else "no"
    values["currency"] = "" if plan.currency == "USD" else plan.currency
    values["locale"] = "" if plan.locale == DEFAULT_LOCALE else plan.locale
    values["name"] = quote(plan.name, safe="")
    unknown = _UNKNOWNS.get(plan.question, ())
    return "&".join(f"{name}={value}" for name, value in values.items() if value and name not in unknown)


def write_age(months: int | None) -> str:
    return "" if months is None else format_length(Fraction(months, 12))


def _amount(value: Decimal | None) -> str:
    return "" if value is None else format_number(value, NumberKind.AMOUNT)


def _percent(value: Decimal | None) -> str:
    return "" if value is None else format_percent(value)


# An answer as an input of the next question, with the fewest decimals that keep the plan whole.


_MOST_DECIMALS = 6


def answer_as_input(form: RetirementForm, result: Result, question: str) -> dict[str, str]:
    match result.plan.question:
        case Question.AGE:
            return {"retire": write_age(result.plan.retire)}
        case Question.SAVING:
            return {
                "saving": format_number(_saving(result, question), NumberKind.AMOUNT),
                "saving_as": "amount",
            }
        case Question.SPENDING:
            return {"spending": format_number(_spending(result, question), NumberKind.AMOUNT)}
    return {}


def _saving(result: Result, question: str) -> Decimal:
    """A cent saved can buy more than a cent of spending, which would then not be the amount just hidden."""
    plan = result.plan._replace(question=Question.SPENDING)
    for saving in _roundings(result, ROUND_CEILING) if question == plan.question else ():
        if (other := try_project(plan._replace(saving=saving))) and other.plan.spending == plan.spending:
            return saving
    return plan.saving


def _spending(result: Result, question: str) -> Decimal:
    plan = result.plan._replace(question=Question.SAVING)
    hidden = rounded(plan.own_saving, plan.places)
    for spending in _roundings(result, ROUND_FLOOR) if question == plan.question else ():
        if (other := try_project(plan._replace(spending=spending))) and other.plan.saving == hidden:
            return spending
    return plan.spending


def _roundings(result: Result, way: str) -> list[Decimal]:
    """The exact answer with ever more decimals, always on the side that works."""
    if not result.limit or result.limit.amount <= 0:
        return []
    exact = rounded(result.limit.amount, 20)
    return [exact.quantize(smallest_unit(result.plan.places + more), way) for more in range(_MOST_DECIMALS)]
