"""A query string, as a list of names and values."""

import re
from collections.abc import Mapping
from urllib.parse import parse_qsl, urlencode

_TRACKER = re.compile(
    r"(utm|mc|pk|mtm|hsa|gad)_.*|.*clid|[gw]braid|_ga|_gl|_hs.*|igsh(id)?|mkt_tok|ref|ref_src|si|srsltid",
    re.IGNORECASE | re.DOTALL,
)

Params = list[tuple[str, str]]


def parse_query(query: str) -> Params:
    """Names ignore case and outer spaces, and the `amp;` that a link picks up in an email."""
    pairs = parse_qsl(query, keep_blank_values=True)
    return [(re.sub("^(amp;)+", "", name.strip().lower()), value) for name, value in pairs]


def is_tracker(name: str) -> bool:
    return bool(_TRACKER.fullmatch(name))


def without(given: Params, *names: str) -> Params:
    return [(name, value) for name, value in given if name not in names]


def with_values(given: Params, values: Mapping[str, str]) -> Params:
    return [*without(given, *values), *values.items()]


def query_with(query: str, **values: str) -> str:
    return urlencode(with_values(parse_query(query), values))


def with_reading_chosen(given: Params) -> Params:
    """The button for one of a value's two readings sends `use=pv:10000`."""
    name, _, text = dict(given).get("use", "").partition(":")
    return [(key, text if key == name else value) for key, value in without(given, "use")]
