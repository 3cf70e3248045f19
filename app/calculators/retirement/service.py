"""From the form to a frozen plan, and from that to the engine's result."""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal

from ...finance.arithmetic import ZERO
from ...finance.retirement.plan import NoSolution, Plan, Question, Reason
from ...finance.retirement.result import Result, project, try_project
from ...finance.retirement.solve import least_savings
from ...inputs.fields import NumberField
from ...report.sentences import Sentences
from ..calculator import CalculationError
from .form import RetirementForm
from .report.answer import AgeWriter


def calculate(form: RetirementForm) -> Result:
    plan = _plan_in(form)
    try:
        return project(plan)
    except NoSolution as refusal:
        raise CalculationError(refusal_errors(refusal.reason, plan)) from refusal


def _plan_in(form: RetirementForm) -> Plan:
    ignored, age = form.unused_names(), form.age.months or 0

    def amount(field: NumberField) -> Decimal:
        return ZERO if field.name in ignored else field.data or ZERO

    def percent(field: NumberField) -> Decimal:
        return amount(field).scaleb(-2)

    changes = (row.change() for row in form.filled_rows)
    return Plan(
        question=Question(str(form.solve.data)),
        age=age,
        retire=age if "retire" in ignored else form.retire.months or 0,
        until=form.until.months or 0,
        savings=amount(form.savings),
        saving=ZERO if form.saves_a_share else amount(form.saving),
        saving_share=percent(form.saving) if form.saves_a_share else None,
        salary=form.salary.data,
        match=percent(form.match),
        growth=percent(form.growth) if form.growth.typed_text else None,
        spending=amount(form.spending),
        rate=percent(form.rate),
        rate_retired=percent(form.rate_retired) if form.rate_retired.typed_text else None,
        inflation=percent(form.inflation),
        leave=amount(form.leave),
        changes=tuple(sorted(changes, key=lambda change: age if change.at is None else change.at)),
        places=form.number_format.places,
        currency=str(form.currency.data),
        locale=str(form.locale.data),
        name=form.name.data or "",
    )


# Why a question has no answer: the field to point at, and what would work.


# Each obstacle's message is the macro of its name.
_sentences = Sentences("retirement/refusals.txt")
_FIELDS = {Question.SAVING: "retire", Question.SPENDING: "savings", Question.AGE: "spending"}
_USUAL_RETIREMENT = 67 * 12


def refusal_errors(obstacle: Reason, plan: Plan) -> dict[str, str]:
    if obstacle is Reason.FIGURES_TOO_LARGE:
        return {"rate": _sentences.figures_too_large()}
    formatter = AgeWriter(plan)
    if plan.question is Question.AGE:
        plan = plan._replace(retire=max(plan.age, min(_USUAL_RETIREMENT, plan.until - 12)))
    message = getattr(_sentences, obstacle.name.lower())
    ways = dict(_ways(plan, formatter)) if obstacle is not Reason.ANSWER_TOO_LARGE else {}
    retire = formatter.age(plan.retire) if plan.working_months else ""
    return {_FIELDS[plan.question]: message(plan.question, ways, retire, formatter.age(plan.until))}


def _ways(plan: Plan, formatter: AgeWriter) -> Iterator[tuple[str, str]]:
    """Values that would each give the question an answer."""
    with suppress(NoSolution):
        yield "savings", formatter.brief_money(least_savings(plan))
    if (other := try_project(plan._replace(question=Question.SPENDING))) and other.plan.spending:
        yield "spending", formatter.brief_money(other.plan.spending)
    if other := try_project(plan._replace(question=Question.SAVING)):
        yield "saving", formatter.brief_money(other.plan.saving)
