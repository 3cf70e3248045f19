"""The routes that belong to no calculator: the guide, the health check and the error page."""

from typing import NamedTuple

from flask import Blueprint, Response, render_template, url_for
from werkzeug.exceptions import HTTPException

from ..calculators import CALCULATORS
from ..calculators.calculator import AnyCalculator, evaluate
from ..inputs.query import parse_query
from ..report.report import Report
from .calculator import with_decimal_context

blueprint = Blueprint("pages", __name__)

_LUMP_SUM = "pv=10000&rate=7&years=10"
_SAVER = "pmt=200&rate=6&years=20"
_YEARLY_INTEREST = "pv=20000&pmt=1000&rate=6&years=10&compounding=annually"
_MORTGAGE = "amount=320000&rate=6.5&years=30"
_LATE_START = "solve=saving&age=45&retire=65&savings=120000&spending=3500&rate=6&inflation=2.5"

# The plans that the guide quotes, by calculator. Its sentences restate their inputs, so change both together.
_GUIDE_PLANS = {
    "future_value": {
        "added_yearly": f"{_LUMP_SUM}&compounding=annually",
        "added_monthly": f"{_LUMP_SUM}&compounding=monthly",
        "added_daily": f"{_LUMP_SUM}&compounding=daily",
        "added_continuously": f"{_LUMP_SUM}&compounding=continuous",
        "lump_sum": _LUMP_SUM,
        "with_inflation": f"{_LUMP_SUM}&compounding=annually&inflation=3",
        "present_value": "solve=pv&fv=10000&rate=7&years=10&compounding=annually",
        "ordinary_annuity": _SAVER,
        "annuity_due": f"{_SAVER}&timing=begin",
        "whole_cents": f"{_SAVER}&rounding=cents",
        "equivalent_method": _YEARLY_INTEREST,
        "separate_method": f"{_YEARLY_INTEREST}&method=separate",
        "simple_method": f"{_YEARLY_INTEREST}&method=simple",
        "stops_early": "pmt=400&rate=7&years=35&change1=payment&after1=10&amount1=0",
        "starts_late": "rate=7&years=35&change1=payment&after1=10&amount1=400",
        "runs_out": "pv=300000&pmt=-2500&rate=5&years=30&at_zero=stop",
        "regular_saver": "pmt=200&rate=6.5&years=1&compounding=annually&timing=begin&method=simple",
        "simple_interest": "pv=1000&rate=5&years=20&compounding=never",
        "textbook": "mode=periods&pv=1000&pmt=100&rate=0.5&periods=60",
    },
    "loan": {
        "mortgage": _MORTGAGE,
        "overpaid": f"{_MORTGAGE}&change1=extra&after1=0&amount1=250",
        "with_fees": f"{_MORTGAGE}&fees=3000",
    },
    "retirement": {
        "without_pension": _LATE_START,
        "with_pension": f"{_LATE_START}&change1=income&amount1=1600&at1=67",
    },
}


class GuideExample(NamedTuple):
    """A plan that the guide quotes: the link that opens it, and its result."""

    url: str
    report: Report


@blueprint.get("/learn")
@with_decimal_context
def learn() -> str:
    """Show the guide. Its figures come from the calculators, like any other result."""
    examples = {
        name: _build_example(calculator, query)
        for calculator in CALCULATORS
        for name, query in _GUIDE_PLANS[calculator.name].items()
    }
    return render_template("learn.html", examples=examples)


@blueprint.get("/healthz")
def health() -> Response:
    """Tell a load balancer that the server is answering."""
    return Response("ok\n", mimetype="text/plain")


@blueprint.app_errorhandler(HTTPException)
def error_page(error: HTTPException) -> tuple[str, int, list[tuple[str, str]]]:
    """Show a helpful page for any HTTP error, including a fault of our own."""
    return render_template("error.html", status=error.code), error.code or 500, error.get_headers()


def _build_example(calculator: AnyCalculator, query: str) -> GuideExample:
    evaluation = evaluate(calculator, parse_query(query))
    if not evaluation.success:
        raise ValueError(f"The guide's example {query} has no result: {evaluation.errors}")
    return GuideExample(f"{url_for(f'{calculator.name}.page')}?{query}", evaluation.success.report)
