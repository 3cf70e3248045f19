"""“Got a different answer elsewhere?”"""

from decimal import Decimal

from flask import render_template, request
from flask.typing import ResponseReturnValue
from werkzeug.datastructures import MultiDict
from wtforms import Form

from ..calculators.calculator import attempt, unknown_names_note
from ..explain import SEARCH_PROBLEMS
from ..explain.explanation import explanation_of, findings_json
from ..explain.problem import Quoted, read_quoted
from ..explain.search import findings_on
from ..finance.limits import MAX_BALANCE
from ..inputs.fields import NumberField, Within
from ..inputs.form import CalculatorForm
from ..inputs.numbers import Kind
from ..inputs.query import parameters, with_reading_chosen, without
from .calculator import AnyCalculator, given, render

# Part.


class QuotedField(NumberField):
    """An amount, a rate or a length of time from another tool."""

    quoted: Quoted | None = None

    def parse(self, text: str) -> Decimal:
        self.quoted = read_quoted(text, self.meta.context, may_be_small=self.meta.may_be_small)
        return self.quoted.value


class OtherForm(Form):
    other = QuotedField(
        "The other figure", Kind.AMOUNT, "198336.16", validators=[Within(-MAX_BALANCE, MAX_BALANCE)]
    )


def _other(plan: CalculatorForm) -> tuple[QuotedField, dict[str, str]]:
    """The figure to account for is read apart from the plan, so that a slip in it leaves the rest on show."""
    meta = plan.reading | {"may_be_small": plan.solve.data in ("rate", "time", "age")}
    form = OtherForm(MultiDict(with_reading_chosen(given())), meta=meta)
    form.other.problem = "" if form.validate() else form.other.errors[0]
    return form.other, {"other": form.other.problem} if form.other.problem else {}


def page(calculator: AnyCalculator) -> tuple[str, int]:
    tried = attempt(calculator, without(given(), "other"))
    if not (answered := tried.answered):
        return render("calculator.html", calculator, tried), 400
    other, errors = _other(tried.form)
    quoted = None if errors else other.quoted
    findings = findings_on(SEARCH_PROBLEMS[calculator.name](answered.result), quoted)
    html = render_template(
        "explain.html",
        calculator=calculator,
        form=tried.form,
        report=answered.report,
        query=answered.query,
        plan_fields=parameters(answered.query),
        notes=unknown_names_note(tried.form.unknown_names),
        other=other,
        implied=findings.implied,
        explanation=explanation_of(findings, answered.report.write, quoted, other.typed),
    )
    return html, 400 if errors else 200


def json(calculator: AnyCalculator) -> ResponseReturnValue:
    tried = attempt(calculator, without(given(), "other"))
    other, errors = _other(tried.form)
    if errors or not tried.answered:
        return {"errors": tried.errors | errors}, 400
    findings = findings_on(SEARCH_PROBLEMS[calculator.name](tried.answered.result), other.quoted)
    return findings_json(findings, f"{request.script_root}{calculator.page}")
