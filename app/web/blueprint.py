"""The routes that every calculator has, under its own prefix."""

from functools import partial

from flask import Blueprint

from . import calculator as result_page
from . import compare as comparing
from . import downloads as exports
from . import explain as explaining
from .calculator import AnyCalculator, exact

_VIEWS = {
    "/live": result_page.live,
    "/live/detail": result_page.live_detail,
    "/live/answer": result_page.live_answer,
    "/result.json": exports.json,
    "/schedule.csv": exports.csv,
    "/schedule.xlsx": exports.workbook,
    "/explain": explaining.page,
    "/explain.json": explaining.json,
    "/compare": comparing.page,
    "/compare.xlsx": comparing.workbook,
    "/compare/edit": comparing.edit,
}


def blueprint_for(calculator: AnyCalculator) -> Blueprint:
    blueprint = Blueprint(calculator.name, __name__)
    pages = dict.fromkeys((calculator.page, f"{calculator.url_prefix}/"), result_page.page)
    for path, view in (pages | {calculator.url_prefix + path: view for path, view in _VIEWS.items()}).items():
        blueprint.add_url_rule(path, path.replace(".", "_"), exact(partial(view, calculator)))
    return blueprint
