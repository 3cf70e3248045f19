"""From the form to a frozen plan, and from that to the engine's result."""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal

from ...finance.arithmetic import ZERO
from ...finance.retirement.plan import NoAnswer, Obstacle, Plan, Question
from ...finance.retirement.result import Result, answered, run
from ...finance.retirement.solve import least_savings
from ...inputs.fields import NumberField
from ...report.sentences import Wording
from ..calculator import Refused
from .form import RetirementForm
from .report.answer import AgeWriter


def calculate(form: RetirementForm) -> Result:
    plan = _plan_in(form)
    try:
        return run(plan)
    except NoAnswer as refusal:
        raise Refused(refusal_errors(refusal.obstacle, plan)) from refusal


def _plan_in(form: RetirementForm) -> Plan:
    ignored, age = form.ignored(), form.age.months or 0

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
        growth=percent(form.growth) if form.growth.typed else None,
        spending=amount(form.spending),
        rate=percent(form.rate),
        rate_retired=percent(form.rate_retired) if form.rate_retired.typed else None,
        inflation=percent(form.inflation),
        leave=amount(form.leave),
        changes=tuple(sorted(changes, key=lambda change: age if change.at is None else change.at)),
        places=form.style.places,
        currency=str(form.currency.data),
        locale=str(form.locale.data),
        name=form.name.data or "",
    )


# Why a question has no answer: the field to point at, and what would work.


# Each obstacle's message is the macro of its name.
_say = Wording("retirement/refusals.txt")
_FIELDS = {Question.SAVING: "retire", Question.SPENDING: "savings", Question.AGE: "spending"}
_USUAL_RETIREMENT = 67 * 12


def refusal_errors(obstacle: Obstacle, plan: Plan) -> dict[str, str]:
    if obstacle is Obstacle.FIGURES_TOO_LARGE:
        return {"rate": _say.figures_too_large()}
    write = AgeWriter(plan)
    if plan.question is Question.AGE:
        plan = plan._replace(retire=max(plan.age, min(_USUAL_RETIREMENT, plan.until - 12)))
    message = getattr(_say, obstacle.name.lower())
    ways = dict(_ways(plan, write)) if obstacle is not Obstacle.ANSWER_TOO_LARGE else {}
    retire = write.age(plan.retire) if plan.working_months else ""
    return {_FIELDS[plan.question]: message(plan.question, ways, retire, write.age(plan.until))}


def _ways(plan: Plan, write: AgeWriter) -> Iterator[tuple[str, str]]:
    """Values that would each give the question an answer."""
    with suppress(NoAnswer):
        yield "savings", write.brief(least_savings(plan))
    if (other := answered(plan._replace(question=Question.SPENDING))) and other.plan.spending:
        yield "spending", write.brief(other.plan.spending)
    if other := answered(plan._replace(question=Question.SAVING)):
        yield "saving", write.brief(other.plan.saving)
