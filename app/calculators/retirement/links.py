"""Links to a retirement plan: its canonical query string, and its answer as an input of the next question."""

from decimal import Decimal
from fractions import Fraction
from urllib.parse import quote

from ...finance.limits import DEFAULT_LOCALE
from ...finance.retirement.plan import DEFAULT_UNTIL, DEFAULT_VOLATILITY, Plan, Question
from ...finance.retirement.result import Result
from ...inputs.lengths import format_length
from ...inputs.numbers import format_amount, format_percent
from .form import RetirementForm

# The parameters that each question solves for, which its link leaves out.
_SOLVED_PARAMS = {
    Question.SAVING: ("saving", "saving_as"),
    Question.SPENDING: ("spending",),
    Question.AGE: ("retire",),
}


def query_for_plan(plan: Plan) -> str:
    """Return the plan's canonical query string: in a fixed order, without defaults or the unknown."""
    is_share = plan.saving_share is not None
    # A parameter that is at its default gets an empty value here, and is dropped at the end.
    params = {
        "solve": "" if plan.question is Question.LASTS else plan.question.value,
        "age": _format_age(plan.age),
        "retire": _format_age(plan.retire),
        "until": "" if plan.until == DEFAULT_UNTIL else _format_age(plan.until),
        "savings": _format_amount(plan.savings or None),
        "saving": _format_percent(plan.saving_share) if is_share else _format_amount(plan.saving or None),
        "saving_as": "percent" if is_share else "",
        "salary": _format_amount(plan.salary),
        "match": _format_percent(plan.match or None),
        "growth": _format_percent(plan.growth),
        "spending": _format_amount(plan.spending),
        "rate": _format_percent(plan.rate),
        "rate_retired": _format_percent(plan.rate_retired),
        "inflation": _format_percent(plan.inflation),
        "leave": _format_amount(plan.leave or None),
        "volatility": "" if plan.volatility == DEFAULT_VOLATILITY else _format_percent(plan.volatility),
    }
    for number, change in enumerate(plan.changes, 1):
        params[f"change{number}"] = change.kind.value
        params[f"amount{number}"] = _format_amount(change.amount)
        params[f"at{number}"] = _format_age(change.at)
        params[f"to{number}"] = _format_age(change.to)
        params[f"real{number}"] = "" if change.is_real else "no"
    params["currency"] = "" if plan.currency == "USD" else plan.currency
    params["locale"] = "" if plan.locale == DEFAULT_LOCALE else plan.locale
    # Only the name needs escaping: every other value is made of digits, letters, "-" and ".".
    params["name"] = quote(plan.name, safe="")
    for name in _SOLVED_PARAMS.get(plan.question, ()):
        del params[name]
    return "&".join(f"{name}={value}" for name, value in params.items() if value)


def _format_age(months: int | None) -> str:
    return "" if months is None else format_length(Fraction(months, 12))


def _format_amount(value: Decimal | None) -> str:
    return "" if value is None else format_amount(value)


def _format_percent(value: Decimal | None) -> str:
    return "" if value is None else format_percent(value)


def answer_as_input(form: RetirementForm, result: Result, next_question: str) -> dict[str, str]:
    """Return the parameters that put the answer, as the page shows it, in its own empty box."""
    plan = result.plan
    match plan.question:
        case Question.AGE:
            return {"retire": _format_age(plan.retire)}
        case Question.SAVING:
            return {"saving": _format_amount(plan.saving), "saving_as": "amount"}
        case Question.SPENDING:
            return {"spending": _format_amount(plan.spending), "spending_per": "month"}
        case Question.LASTS:
            return {}
