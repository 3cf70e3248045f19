"""The guide, the health check and the error pages."""

from flask import Blueprint, Response, render_template
from werkzeug.exceptions import HTTPException

from ..calculators import CALCULATORS
from ..calculators.calculator import evaluate
from ..inputs.query import parse_query
from ..report.report import Report
from .calculator import exact

routes = Blueprint("pages", __name__)


@routes.get("/learn")
@exact
def learn() -> str:
    return render_template("learn.html", example=_example)


def _example(link: str) -> Report:
    """The guide's figures come from the calculators, like any other result."""
    page, _, query = link.partition("?")
    evaluation = evaluate(next(it for it in CALCULATORS if it.page == page), parse_query(query))
    if not evaluation.success:
        raise ValueError(f"The example {link} has no result: {evaluation.errors}")
    return evaluation.success.report


@routes.get("/healthz")
def health() -> Response:
    return Response("ok\n", mimetype="text/plain")


@routes.app_errorhandler(HTTPException)
def error_page(error: HTTPException) -> tuple[str, int, list[tuple[str, str]]]:
    return render_template("error.html", status=error.code), error.code or 500, error.get_headers()
