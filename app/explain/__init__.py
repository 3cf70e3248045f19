"""The search for another tool's figure, and the weighing of doubt. It knows no calculator."""

from collections.abc import Callable
from typing import Any

from . import future_value, loan, retirement
from .problem import SearchProblem

SEARCH_PROBLEMS: dict[str, Callable[[Any], SearchProblem[Any]]] = {
    "future_value": future_value.subject_of,
    "loan": loan.subject_of,
    "retirement": retirement.subject_of,
}
