"""What every route shares."""

from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from flask import request

from ..calculators.calculator import Calculator
from ..finance.arithmetic import precise
from ..inputs.query import Parameters, parameters

AnyCalculator = Calculator[Any, Any]
Arguments = ParamSpec("Arguments")
Reply = TypeVar("Reply")


def given() -> Parameters:
    """Unlike `request.args`, this survives bytes that are not UTF-8."""
    return parameters(request.query_string.decode(errors="replace"))


def exact(view: Callable[Arguments, Reply]) -> Callable[Arguments, Reply]:
    """Runs a view in our Decimal context; a thread's default of 28 digits would round large amounts."""

    @wraps(view)
    def in_context(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Reply:
        with precise():
            return view(*args, **kwargs)

    return in_context
