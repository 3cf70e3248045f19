"""A query string, read into a form."""

import re
from typing import NamedTuple, TypeVar
from urllib.parse import parse_qsl

from werkzeug.datastructures import MultiDict

from .changes import ROW_NAME, with_rows_edited
from .form import PlanForm
from .stand_ins import give_way, show_example

_VIEW_ONLY = {"schedule", "page", "other", "currency", "locale", "name"}
_TRACKER = re.compile(
    r"(utm|mc|pk|mtm|hsa|gad)_.*|.*clid|[gw]braid|_ga|_gl|_hs.*|igsh(id)?|mkt_tok|ref|ref_src|si|srsltid",
    re.IGNORECASE | re.DOTALL,
)

Parameters = list[tuple[str, str]]
AnyForm = TypeVar("AnyForm", bound=PlanForm)


class Unused(NamedTuple):
    """What a query left to say besides its form."""

    names: list[str]
    was_empty: bool


def parameters(query: str) -> Parameters:
    """Names ignore case and outer spaces, and the `amp;` that a link picks up in an email."""
    pairs = parse_qsl(query, keep_blank_values=True)
    return [(re.sub("^(amp;)+", "", name.strip().lower()), value) for name, value in pairs]


def with_reading_chosen(given: Parameters) -> Parameters:
    """The button for one of a number's two readings sends `use=pv:10000`."""
    name, _, text = dict(given).get("use", "").partition(":")
    return [(key, text if key == name else value) for key, value in given if key != "use"]


def is_tracker(name: str) -> bool:
    return bool(_TRACKER.fullmatch(name))


def fill(form_class: type[AnyForm], given: Parameters) -> tuple[AnyForm, Unused]:
    """The form for these parameters, or for the example when none describes a plan."""
    values = MultiDict(with_rows_edited(with_reading_chosen(given)))
    was_empty = not any(name in _PLAN_NAMES or ROW_NAME.fullmatch(name) for name in values)
    form = form_class(values)
    if was_empty:
        show_example(form)
    else:
        give_way(form)
    return form, Unused(
        [
            name
            for name in values
            if not (name in form or name == "shown" or ROW_NAME.fullmatch(name) or is_tracker(name))
        ],
        was_empty,
    )


_PLAN_NAMES = {field.name for field in PlanForm()} - _VIEW_ONLY
