"""All that the frame needs to know of a calculator."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from ..inputs.form import CalculatorForm
from ..report.report import Report, WhatIf
from ..report.working import Working

Form = TypeVar("Form", bound=CalculatorForm)
Result = TypeVar("Result")


class Refused(Exception):
    """A plan that can be read but has no answer, with a message for each field to change."""

    def __init__(self, errors: dict[str, str]) -> None:
        super().__init__(errors)
        self.errors = errors


@dataclass(frozen=True)
class Calculator(Generic[Form, Result]):
    name: str  # of its folder of templates
    path: str  # the prefix of its routes
    title: str
    form: type[Form]
    examples: dict[str, str]  # a canonical query for each question; the first is the bare page's
    scenarios: dict[str, str]  # examples that are one click away, by name

    calculate: Callable[[Form], Result]  # of a form with no problems; raises Refused
    # The parameters that make an answer an input of another question.
    carry: Callable[[Form, Result, str], dict[str, str]]
    # Gets the form ready to show, beside its result if it has one.
    tidy: Callable[[Form, Result | None], None]

    report: Callable[[Form, Result], Report]
    what_if: Callable[[Result], list[WhatIf]]
    working: Callable[[Result], Working]

    @property
    def page(self) -> str:
        return self.path or "/"
