"""A query string as a list of names and values, and ways to edit that list."""

import re
from collections.abc import Mapping
from urllib.parse import parse_qsl, urlencode

_TRACKER_NAME = re.compile(
    r"(utm|mc|pk|mtm|hsa|gad)_.*|.*clid|[gw]braid|_ga|_gl|_hs.*|igsh(id)?|mkt_tok|ref|ref_src|si|srsltid",
    re.IGNORECASE | re.DOTALL,
)

# A list rather than a dict, because a name may come twice and the form must notice if its values differ.
Params = list[tuple[str, str]]


def parse_query(query: str) -> Params:
    """Return a query string's parameters in order, with their names trimmed and in lower case.

    A link that has been through an email may have `&amp;` for `&`, so a leading `amp;` is dropped too.

    >>> parse_query("PV=100&amp;rate=")
    [('pv', '100'), ('rate', '')]
    """
    pairs = parse_qsl(query, keep_blank_values=True)
    return [(re.sub("^(amp;)+", "", name.strip().lower()), value) for name, value in pairs]


def is_tracker(name: str) -> bool:
    """Return whether a parameter is of the kind that advertisers add to links, such as `utm_source`."""
    return bool(_TRACKER_NAME.fullmatch(name))


def without_params(params: Params, *names: str) -> Params:
    """Return a copy of `params` that has no parameter with any of these names."""
    return [(name, value) for name, value in params if name not in names]


def with_values(params: Params, values: Mapping[str, str]) -> Params:
    """Return a copy of `params` that ends with `values`, which replace any parameters of the same names."""
    return [*without_params(params, *values), *values.items()]


def query_with(query: str, **values: str) -> str:
    """Return a query string with these parameters set.

    >>> query_with("pv=100&rate=5", pv="200")
    'rate=5&pv=200'
    """
    return urlencode(with_values(parse_query(query), values))


def format_reading(text: str, settings: Mapping[str, str]) -> str:
    """Return a reading that puts `text` in its own box, and also sets other parameters."""
    return "|".join([text, *(f"{name}:{value}" for name, value in settings.items())])


def with_reading_chosen(params: Params) -> Params:
    """Return the parameters with an ambiguous value replaced by the reading that the person chose.

    The page offers a button for each reading, which sends `use=<field name>:<unambiguous text>`. Any other
    parameters that the reading sets follow in the same form, each after a bar.

    >>> with_reading_chosen([("pmt", "90 a week"), ("use", "pmt:90|frequency:weekly")])
    [('pmt', '90'), ('frequency', 'weekly')]
    """
    choice, *settings = dict(params).get("use", "").split("|")
    chosen_name, _, chosen_text = choice.partition(":")
    params = [
        (name, chosen_text if name == chosen_name else value) for name, value in without_params(params, "use")
    ]
    for setting in settings:
        name, _, value = setting.partition(":")
        params = with_values(params, {name: value})
    return params
