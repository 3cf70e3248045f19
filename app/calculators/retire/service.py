"""From the form to a frozen plan, and from that to the engine's result."""

from decimal import Decimal

from ...finance.arithmetic import ZERO
from ...finance.retirement.plan import NoAnswer, Plan, Question
from ...finance.retirement.result import Result, run
from ...inputs.fields import NumberField
from ..calculator import Refused
from .form import RetirementForm
from .refusals import refusal_errors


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
