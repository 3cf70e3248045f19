"""The retirement service layer: it turns a valid form into a `Plan`, and returns that plan's `Result`.

A question that has no answer becomes a message on one of the form's fields, which says what would work.
"""

from contextlib import suppress
from decimal import Decimal

from ...finance.arithmetic import ZERO
from ...finance.retirement.plan import Change, ChangeKind, NoSolution, Plan, Question, Reason
from ...finance.retirement.result import Result, project, try_project
from ...finance.retirement.solve import solve_starting_savings
from ...inputs.fields import NumberField
from ...report.sentences import Sentences
from ..calculator import CalculationError
from .form import ChangeForm, RetirementForm
from .report.answer import RetirementFormatter

_sentences = Sentences("retirement/refusals.txt")

# The field that shows the message when a question has no answer.
_FIELD_TO_CHANGE = {Question.SAVING: "retire", Question.SPENDING: "savings", Question.AGE: "spending"}

# If no retirement age works, the message says what it would take to retire at this age, in months.
_USUAL_RETIREMENT_AGE = 67 * 12


def calculate(form: RetirementForm) -> Result:
    """Return the result of the plan in a valid form, or raise `CalculationError` if it has none."""
    plan = build_plan(form)
    try:
        return project(plan)
    except NoSolution as error:
        if error.reason is Reason.FIGURES_TOO_LARGE:
            errors = {"rate": _sentences.figures_too_large()}
        else:
            errors = {_FIELD_TO_CHANGE[plan.question]: _describe_no_solution(error.reason, plan)}
        raise CalculationError(errors) from error


def build_plan(form: RetirementForm) -> Plan:
    """Return the plan that a valid form describes.

    An unknown amount is left at zero, and an unknown retirement age at the person's age now.
    """
    unused_names = form.unused_names()
    age_in_months = form.age.months or 0
    retire_in_months = form.retire.months or 0

    def read_number(field: NumberField) -> Decimal:
        if field.name in unused_names:
            return ZERO
        return field.data or ZERO

    def read_percent(field: NumberField) -> Decimal:
        return read_number(field).scaleb(-2)

    changes = [_build_change(row) for row in form.filled_rows]
    changes.sort(key=lambda change: age_in_months if change.at is None else change.at)

    return Plan(
        question=Question(str(form.solve.data)),
        age=age_in_months,
        retire=age_in_months if "retire" in unused_names else retire_in_months,
        until=form.until.months or 0,
        savings=read_number(form.savings),
        saving=ZERO if form.saves_share_of_salary else read_number(form.saving),
        saving_share=read_percent(form.saving) if form.saves_share_of_salary else None,
        salary=form.salary.data,
        match=read_percent(form.match),
        growth=read_percent(form.growth) if form.growth.typed_text else None,
        spending=read_number(form.spending),
        rate=read_percent(form.rate),
        rate_retired=read_percent(form.rate_retired) if form.rate_retired.typed_text else None,
        inflation=read_percent(form.inflation),
        leave=read_number(form.leave),
        changes=tuple(changes),
        volatility=Decimal(str(form.volatility.data)).scaleb(-2),
        places=form.number_format.places,
        currency=str(form.currency.data),
        locale=str(form.locale.data),
        name=form.name.data or "",
    )


def _build_change(row: ChangeForm) -> Change:
    return Change(
        kind=ChangeKind(str(row.kind.data)),
        amount=row.amount.data or ZERO,
        at=row.at.months,
        to=row.to.months if row.is_monthly else None,
        is_real=row.real.data == "yes",
    )


def _describe_no_solution(reason: Reason, plan: Plan) -> str:
    """Return a message that says why the question has no answer, and what would give it one."""
    if reason is Reason.ANSWER_TOO_LARGE:
        return _sentences.answer_too_large(plan.question)
    if reason is Reason.SHORT_NOW:
        return _sentences.short_now()
    if reason is Reason.ALREADY_RETIRED:
        return _sentences.already_retired(plan, _find_fixes(plan))
    if reason is Reason.SHORT_WITHOUT_SPENDING:
        return _sentences.short_without_spending(plan, _find_fixes(plan))

    # No age works. Choose one to advise on: the usual age, but a year before the end and not in the past.
    retire = max(plan.age, min(_USUAL_RETIREMENT_AGE, plan.until - 12))
    plan = plan._replace(retire=retire)
    formatter = RetirementFormatter(plan)
    return _sentences.no_age_works(
        plan,
        fixes=_find_fixes(plan),
        retire_age=formatter.age(retire) if plan.working_months else "",
        until_age=formatter.age(plan.until),
    )


def _find_fixes(plan: Plan) -> dict[str, str]:
    """Return amounts that would each make the plan work, formatted, by the name of the input to change."""
    formatter = RetirementFormatter(plan)
    fixes = {}
    with suppress(NoSolution):
        fixes["savings"] = formatter.brief_money(solve_starting_savings(plan))
    spending_less = try_project(plan._replace(question=Question.SPENDING))
    if spending_less and spending_less.plan.spending:
        fixes["spending"] = formatter.brief_money(spending_less.plan.spending)
    saving_more = try_project(plan._replace(question=Question.SAVING))
    if saving_more:
        fixes["saving"] = formatter.brief_money(saving_more.plan.saving)
    return fixes
