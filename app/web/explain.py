"""The routes behind “Got a different answer elsewhere?”, which account for another tool's figure."""

from decimal import Decimal

from flask import render_template, url_for
from flask.typing import ResponseReturnValue
from werkzeug.datastructures import MultiDict
from wtforms import Form

from ..calculators.calculator import AnyCalculator, conversion_note, evaluate, unknown_names_note
from ..explain import SEARCH_PROBLEMS
from ..explain.explanation import build_explanation, build_findings_json
from ..explain.problem import QuotedFigure, Unit, parse_quoted_figure
from ..explain.search import find_causes
from ..finance.arithmetic import smallest_unit
from ..finance.limits import MAX_BALANCE
from ..inputs.fields import InRange, NumberField
from ..inputs.form import CalculatorForm
from ..inputs.numbers import NumberKind
from ..inputs.query import parse_query, with_reading_chosen, without_params
from ..inputs.units import convert_later_rate, refuse_unused_period
from .calculator import blueprint, query_params, render_form_page, with_decimal_context

# The answers to these questions are small numbers, so `7.177` cannot be meant as seven thousand.
_QUESTIONS_WITH_SMALL_ANSWERS = ("rate", "time", "age")


class QuotedField(NumberField):
    """A box for another tool's amount, rate or length of time, which remembers how precisely it is quoted."""

    quoted: QuotedFigure | None = None

    def parse_value(self, text: str) -> Decimal:
        self.quoted = parse_quoted_figure(text, self.meta.parse_context, may_be_small=self.meta.may_be_small)
        return self.quoted.value


class OtherFigureForm(Form):
    """The other tool's figure has a form of its own, so that a slip in it leaves the plan on show."""

    other = QuotedField(
        "The other figure",
        NumberKind.AMOUNT,
        example="198336.16",
        validators=[InRange(-MAX_BALANCE, MAX_BALANCE)],
    )


@blueprint.get("/explain")
@with_decimal_context
def explain(calculator: AnyCalculator) -> tuple[str, int]:
    """Show the cause of the figure in `other`, if there is one, and the plan under other conventions."""
    evaluation = evaluate(calculator, without_params(query_params(), "other"))
    success = evaluation.success
    if not success:
        return render_form_page("calculator.html", calculator, evaluation), 400

    other = _read_other_figure(evaluation.form)
    quoted = None if other.errors else other.quoted
    findings = find_causes(SEARCH_PROBLEMS[calculator.name](success.result), quoted)
    html = render_template(
        "explain.html",
        calculator=calculator,
        form=evaluation.form,
        report=success.report,
        query=success.query,
        plan_params=parse_query(success.query),
        notes=[*unknown_names_note(evaluation.form.unknown_names), *conversion_note([other])],
        other=other,
        implied=findings.implied,
        gap=findings.gap,
        explanation=build_explanation(findings, success.report.formatter, quoted, other.typed_text),
    )
    return html, 400 if other.errors else 200


@blueprint.get("/explain.json")
@with_decimal_context
def explain_as_json(calculator: AnyCalculator) -> ResponseReturnValue:
    """Return the same findings for programs."""
    evaluation = evaluate(calculator, without_params(query_params(), "other"))
    other = _read_other_figure(evaluation.form)
    if other.errors:
        return {"errors": evaluation.errors | {"other": other.error_message}}, 400
    if not evaluation.success:
        return {"errors": evaluation.errors}, 400

    findings = find_causes(SEARCH_PROBLEMS[calculator.name](evaluation.success.result), other.quoted)
    return build_findings_json(findings, url_for(".page"))


def _read_other_figure(plan_form: CalculatorForm) -> QuotedField:
    """Read and validate the parameter `other`, in the plan's own number format."""
    meta = plan_form.parsing_meta | {"may_be_small": plan_form.solve.data in _QUESTIONS_WITH_SMALL_ANSWERS}
    form = OtherFigureForm(MultiDict(with_reading_chosen(query_params())), meta=meta)
    _convert_other_figure(form.other, plan_form)
    if not form.validate():
        form.other.error_message = form.other.errors[0]
    return form.other


def _convert_other_figure(other: QuotedField, plan_form: CalculatorForm) -> None:
    """Put a rate or an amount that was typed with a period in the plan's own units, or refuse it."""
    quoted = other.quoted
    if quoted is None or other.period is None:
        return
    if quoted.unit is Unit.PERCENT or (quoted.unit is None and plan_form.solve.data == "rate"):
        other.kind = NumberKind.PERCENT
        convert_later_rate(other, 1)
    elif quoted.unit is Unit.YEARS:
        refuse_unused_period(other)
    else:
        plan_form.check_regular_amount(other)
    if other.data and other.conversion:
        # The last digit that was typed is worth more or less in the new unit. An amount is rounded to cents.
        step = quoted.step * abs(other.data / quoted.value)
        if other.kind is NumberKind.AMOUNT:
            step = max(step, smallest_unit(plan_form.number_format.places))
        other.quoted = quoted._replace(value=other.data, step=step)
