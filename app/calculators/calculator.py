"""Query in, report or messages out. Every route of every calculator starts here."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from ..finance.arithmetic import decimal_context
from ..inputs.fields import NumberField
from ..inputs.form import INTERNAL_NAMES, VIEW_NAMES, CalculatorForm, with_rows_edited
from ..inputs.numbers import number_in_words
from ..inputs.query import Params, parse_query, query_with, with_reading_chosen, with_values, without
from ..report.formulas import Working
from ..report.report import Note, Report, WhatIf
from ..report.sentences import Sentences

# All that the frame needs to know of a calculator.


Form = TypeVar("Form", bound=CalculatorForm)
Result = TypeVar("Result")


class CalculationError(Exception):
    """A plan that can be read but has no answer, with a message for each field to change."""

    def __init__(self, errors: dict[str, str]) -> None:
        super().__init__(errors)
        self.errors = errors


@dataclass(frozen=True)
class Calculator(Generic[Form, Result]):
    name: str  # of its folder of templates
    url_prefix: str  # the prefix of its routes
    title: str
    form_class: type[Form]
    examples: dict[str, str]  # a canonical query for each question; the first is the bare page's
    scenarios: dict[str, str]  # examples that are one click away, by name

    calculate: Callable[[Form], Result]  # of a form with no problems; raises Refused
    # The parameters that make an answer an input of another question.
    answer_as_input: Callable[[Form, Result, str], dict[str, str]]
    # Gets the form ready to show, beside its result if it has one.
    normalize_form: Callable[[Form, Result | None], None]

    build_report: Callable[[Form, Result], Report]
    build_what_if: Callable[[Result], list[WhatIf]]
    build_working: Callable[[Result], Working]

    @property
    def page(self) -> str:
        return self.url_prefix or "/"


_sentences = Sentences("sections/sentences.txt")


@dataclass(frozen=True)
class Success(Generic[Result]):
    result: Result
    report: Report
    query: str  # canonical, with the schedule that was asked for


@dataclass(frozen=True)
class Evaluation(Generic[Form, Result]):
    """The form as typed, with either an answer or errors by parameter name."""

    form: Form
    success: Success[Result] | None
    errors: dict[str, str]
    is_example: bool = False


def evaluate(calculator: Calculator[Form, Result], given: Params) -> Evaluation[Form, Result]:
    with decimal_context():
        sent = with_rows_edited(with_reading_chosen(given), calculator.form_class.row_class)
        form = calculator.form_class(given := next_query(calculator, sent))
        is_example = given is not sent and _plan_in(given) in map(parse_query, calculator.examples.values())
        if not form.has_plan:
            is_example = True
            form = calculator.form_class([*parse_query(next(iter(calculator.examples.values()))), *given])
        return replace(_answer(calculator, form), is_example=is_example)


def next_query(calculator: Calculator[Form, Result], given: Params) -> Params:
    """Where the form says that the question has just changed, the last answer becomes an input.

    The untouched example gives way to the new question's own. Any other query comes back as it is.
    """
    values = dict(given)
    asked, question = values.get("asked"), values.get("solve")
    if not asked or not question or asked == question:
        return given
    form = calculator.form_class(with_values(given, {"solve": asked}))
    # Without script, the box that has just appeared can be filled in before the form is sent.
    if any(field.typed_text for field in form.solved_fields) or not (
        before := _answer(calculator, form).success
    ):
        return given
    is_untouched = _plan_in(parse_query(before.query)) == parse_query(calculator.examples.get(asked, ""))
    if is_untouched and question in calculator.examples:
        kept = [(name, value) for name, value in given if name in (*VIEW_NAMES, *INTERNAL_NAMES)]
        return [*parse_query(calculator.examples[question]), *kept]
    return with_values(given, calculator.answer_as_input(form, before.result, question))


def _plan_in(given: Params) -> Params:
    return without(given, *VIEW_NAMES, *INTERNAL_NAMES)


def _answer(calculator: Calculator[Form, Result], form: Form) -> Evaluation[Form, Result]:
    if errors := form.collect_errors():
        return Evaluation(form, None, errors)
    try:
        result = calculator.calculate(form)
    except CalculationError as refused:
        return Evaluation(form, None, refused.errors)
    report = calculator.build_report(form, result)
    query = report.query + "&schedule=period" * (form.schedule.data == "period")
    report.notes = [*unknown_names_note(form.unknown_names), *_doubts(form, query), *report.notes]
    return Evaluation(form, Success(result, report, query), {})


def unknown_names_note(names: list[str]) -> list[Note]:
    return [Note(_sentences.unknown_names(names))] if names else []


def _doubts(form: CalculatorForm, query: str) -> Iterator[Note]:
    """On amounts that could be read, but may not have been meant."""
    for field in form.all_fields:
        if isinstance(field, NumberField) and field.is_in_doubt and field.name not in form.unused_names():
            typed = field.typed_text.strip()
            if code := field.other_currency:
                text = _sentences.other_currency(typed, form.currency.data)
                yield Note(text, f"Use {code}", query_with(query, currency=code))
            if field.has_foreign_mark and field.data is not None:
                yield Note(_sentences.read_as(field.label.text, typed, number_in_words(field.data)))
