"""The guide, the health check and the error pages."""

from flask import Blueprint, Response, render_template
from werkzeug.exceptions import HTTPException

from ...page.examples import example
from .routing import exact

routes = Blueprint("pages", __name__)


@routes.get("/learn")
@exact
def learn() -> str:
    return render_template("learn.html", example=example)


@routes.get("/healthz")
def health() -> Response:
    return Response("ok\n", mimetype="text/plain")


@routes.app_errorhandler(HTTPException)
def error_page(error: HTTPException) -> tuple[str, int, list[tuple[str, str]]]:
    return render_template("error.html", status=error.code), error.code or 500, error.get_headers()
