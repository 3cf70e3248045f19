"""Query in, report or messages out. Every route of every calculator starts here."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from ..finance.arithmetic import precise
from ..inputs.fields import NumberField
from ..inputs.form import INTERNAL_NAMES, VIEW_NAMES, CalculatorForm, with_rows_edited
from ..inputs.numbers import spelled
from ..inputs.query import Parameters, parameters, query_with, with_reading_chosen, with_values, without
from ..report.formulas import Working
from ..report.report import Note, Report, WhatIf
from ..report.sentences import Wording

# All that the frame needs to know of a calculator.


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


_say = Wording("sections/sentences.txt")


@dataclass(frozen=True)
class Answered(Generic[Result]):
    result: Result
    report: Report
    query: str  # canonical, with the schedule that was asked for


@dataclass(frozen=True)
class Attempt(Generic[Form, Result]):
    """The form as typed, with either an answer or errors by parameter name."""

    form: Form
    answered: Answered[Result] | None
    errors: dict[str, str]
    is_example: bool = False


def attempt(calculator: Calculator[Form, Result], given: Parameters) -> Attempt[Form, Result]:
    with precise():
        sent = with_rows_edited(with_reading_chosen(given), calculator.form.ROW)
        form = calculator.form(given := next_query(calculator, sent))
        is_example = given is not sent and _plan_in(given) in map(parameters, calculator.examples.values())
        if not form.has_plan:
            is_example = True
            form = calculator.form([*parameters(next(iter(calculator.examples.values()))), *given])
        return replace(_answer(calculator, form), is_example=is_example)


def next_query(calculator: Calculator[Form, Result], given: Parameters) -> Parameters:
    """Where the form says that the question has just changed, the last answer becomes an input.

    The untouched example gives way to the new question's own. Any other query comes back as it is.
    """
    values = dict(given)
    asked, question = values.get("asked"), values.get("solve")
    if not asked or not question or asked == question:
        return given
    form = calculator.form(with_values(given, {"solve": asked}))
    # Without script, the box that has just appeared can be filled in before the form is sent.
    if any(field.typed for field in form.unknown) or not (before := _answer(calculator, form).answered):
        return given
    is_untouched = _plan_in(parameters(before.query)) == parameters(calculator.examples.get(asked, ""))
    if is_untouched and question in calculator.examples:
        kept = [(name, value) for name, value in given if name in (*VIEW_NAMES, *INTERNAL_NAMES)]
        return [*parameters(calculator.examples[question]), *kept]
    return with_values(given, calculator.carry(form, before.result, question))


def _plan_in(given: Parameters) -> Parameters:
    return without(given, *VIEW_NAMES, *INTERNAL_NAMES)


def _answer(calculator: Calculator[Form, Result], form: Form) -> Attempt[Form, Result]:
    if errors := form.problems():
        return Attempt(form, None, errors)
    try:
        result = calculator.calculate(form)
    except Refused as refused:
        return Attempt(form, None, refused.errors)
    report = calculator.report(form, result)
    query = report.query + "&schedule=period" * (form.schedule.data == "period")
    notes = [*unknown_names_note(form.unknown_names), *_doubts(form, query), *report.notes]
    return Attempt(form, Answered(result, replace(report, notes=notes), query), {})


def unknown_names_note(names: list[str]) -> list[Note]:
    return [Note(_say.unknown_names(names))] if names else []


def _doubts(form: CalculatorForm, query: str) -> Iterator[Note]:
    """On amounts that could be read, but may not have been meant."""
    for field in form.all_fields:
        if isinstance(field, NumberField) and field.is_in_doubt and field.name not in form.ignored():
            typed = field.typed.strip()
            if code := field.other_currency:
                text = _say.other_currency(typed, form.currency.data)
                yield Note(text, f"Use {code}", query_with(query, currency=code))
            if field.has_foreign_mark and field.data is not None:
                yield Note(_say.read_as(field.label.text, typed, spelled(field.data)))
