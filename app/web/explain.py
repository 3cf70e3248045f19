"""“Got a different answer elsewhere?”"""

from decimal import Decimal

from flask import render_template, request
from flask.typing import ResponseReturnValue
from werkzeug.datastructures import MultiDict
from wtforms import Form

from ..calculators.calculator import evaluate, unknown_names_note
from ..explain import SEARCH_PROBLEMS
from ..explain.explanation import build_explanation, findings_json
from ..explain.problem import QuotedFigure, parse_quoted_figure
from ..explain.search import find_causes
from ..finance.limits import MAX_BALANCE
from ..inputs.fields import InRange, NumberField
from ..inputs.form import CalculatorForm
from ..inputs.numbers import NumberKind
from ..inputs.query import parse_query, with_reading_chosen, without
from .calculator import AnyCalculator, given, render

# Part.


class QuotedField(NumberField):
    """An amount, a rate or a length of time from another tool."""

    quoted: QuotedFigure | None = None

    def parse_value(self, text: str) -> Decimal:
        self.quoted = parse_quoted_figure(text, self.meta.context, may_be_small=self.meta.may_be_small)
        return self.quoted.value


class OtherForm(Form):
    other = QuotedField(
        "The other figure", NumberKind.AMOUNT, "198336.16", validators=[InRange(-MAX_BALANCE, MAX_BALANCE)]
    )


def _other(plan: CalculatorForm) -> tuple[QuotedField, dict[str, str]]:
    """The figure to account for is read apart from the plan, so that a slip in it leaves the rest on show."""
    meta = plan.parsing_meta | {"may_be_small": plan.solve.data in ("rate", "time", "age")}
    form = OtherForm(MultiDict(with_reading_chosen(given())), meta=meta)
    form.other.error_message = "" if form.validate() else form.other.errors[0]
    return form.other, {"other": form.other.error_message} if form.other.error_message else {}


def page(calculator: AnyCalculator) -> tuple[str, int]:
    evaluation = evaluate(calculator, without(given(), "other"))
    if not (answered := evaluation.success):
        return render("calculator.html", calculator, evaluation), 400
    other, errors = _other(evaluation.form)
    quoted = None if errors else other.quoted
    findings = find_causes(SEARCH_PROBLEMS[calculator.name](answered.result), quoted)
    html = render_template(
        "explain.html",
        calculator=calculator,
        form=evaluation.form,
        report=answered.report,
        query=answered.query,
        plan_fields=parse_query(answered.query),
        notes=unknown_names_note(evaluation.form.unknown_names),
        other=other,
        implied=findings.implied,
        explanation=build_explanation(findings, answered.report.formatter, quoted, other.typed_text),
    )
    return html, 400 if errors else 200


def json(calculator: AnyCalculator) -> ResponseReturnValue:
    evaluation = evaluate(calculator, without(given(), "other"))
    other, errors = _other(evaluation.form)
    if errors or not evaluation.success:
        return {"errors": evaluation.errors | errors}, 400
    findings = find_causes(SEARCH_PROBLEMS[calculator.name](evaluation.success.result), other.quoted)
    return findings_json(findings, f"{request.script_root}{calculator.page}")
