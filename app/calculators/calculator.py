"""What a calculator is, and `evaluate`, which every route calls to turn a query into a result or errors.

Two steps of `evaluate` are the same for every calculator, and so are here too: filling an empty box when the
question changes, and the notes on how the input was read.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, Generic, TypeVar

from ..finance.arithmetic import decimal_context
from ..inputs.fields import DatedLengthField, LengthField, NumberField
from ..inputs.form import INTERNAL_NAMES, VIEW_NAMES, CalculatorForm, with_rows_edited
from ..inputs.numbers import number_in_words
from ..inputs.query import Params, parse_query, query_with, with_reading_chosen, with_values, without_params
from ..report.formulas import Working
from ..report.report import Note, Report, WhatIf
from ..report.sentences import Sentences

Form = TypeVar("Form", bound=CalculatorForm)
Result = TypeVar("Result")

_sentences = Sentences("sections/sentences.txt")

_MAX_LIKELY_RISE = Decimal(50)  # in percent


class CalculationError(Exception):
    """The plan can be read but has no answer. `errors` has a message for each field to change."""

    def __init__(self, errors: dict[str, str]) -> None:
        super().__init__(errors)
        self.errors = errors


@dataclass(frozen=True)
class Calculator(Generic[Form, Result]):
    """Everything that the shared routes need from one calculator. Each folder's `__init__.py` has one."""

    name: str  # of its blueprint, and of its folder of templates
    url_prefix: str  # of its routes; empty for the calculator at the site's root
    title: str
    form_class: type[Form]
    examples: dict[str, str]  # a canonical query for each question; the bare page shows the first
    scenarios: dict[str, str]  # the queries behind the page's “Examples” links, by their text

    # Returns the result for a valid form, or raises CalculationError.
    calculate: Callable[[Form], Result]
    # Returns the parameters that put a result's answer in its own box. The string is the new `solve`.
    answer_as_input: Callable[[Form, Result, str], dict[str, str]]
    # Rewrites the form's fields in their standard spelling, before the form is shown.
    normalize_form: Callable[[Form, Result | None], None]

    build_report: Callable[[Form, Result], Report]
    build_what_if: Callable[[Result], list[WhatIf]]
    build_working: Callable[[Result], Working]

    @property
    def page(self) -> str:
        """The path of its main page, from the site's root."""
        return self.url_prefix or "/"


@dataclass(frozen=True)
class Success(Generic[Result]):
    """The engine's result for a plan, and the report on it."""

    result: Result
    report: Report
    query: str  # canonical, and with the schedule that was asked for


@dataclass(frozen=True)
class Evaluation(Generic[Form, Result]):
    """The form as it was typed, with either a success or errors."""

    form: Form
    success: Success[Result] | None
    errors: dict[str, str]  # by parameter name
    is_example: bool = False  # whether the plan is one of ours, and not the person's


AnyCalculator = Calculator[Any, Any]
AnyEvaluation = Evaluation[Any, Any]


def evaluate(calculator: Calculator[Form, Result], params: Params) -> Evaluation[Form, Result]:
    """Fill the calculator's form from a query, and calculate. A query with no plan gets an example."""
    with decimal_context():
        # Apply the button that was pressed, if any: one reading of an ambiguous number, Add or Remove.
        submitted = with_rows_edited(with_reading_chosen(params), calculator.form_class.row_class)
        params = apply_question_change(calculator, submitted)
        question_changed = params != submitted
        form = calculator.form_class(params)

        is_example = question_changed and _is_example(calculator, params)
        if not form.has_plan:
            is_example = True
            first_example = next(iter(calculator.examples.values()))
            form = calculator.form_class([*parse_query(first_example), *params])
        return replace(_evaluate_form(calculator, form), is_example=is_example)


def _evaluate_form(calculator: Calculator[Form, Result], form: Form) -> Evaluation[Form, Result]:
    """Validate the form, call the service, and build the report."""
    if errors := form.collect_errors():
        return Evaluation(form, None, errors)
    try:
        result = calculator.calculate(form)
    except CalculationError as error:
        return Evaluation(form, None, error.errors)

    report = calculator.build_report(form, result)
    query = report.query
    if form.schedule.data == "period":
        query += "&schedule=period"
    used_fields = form.used_fields
    report.notes = [
        *unknown_names_note(form.unknown_names),
        *_doubtful_amount_notes(form, query),
        *_doubtful_length_notes(form),
        *_large_rise_note(form),
        *conversion_note([field for field in used_fields if isinstance(field, NumberField)]),
        *report.notes,
        # The answer's sentence already shows what its dates came to, so this note can wait.
        *conversion_note([field for field in used_fields if not isinstance(field, NumberField)]),
    ]
    return Evaluation(form, Success(result, report, query), {})


def apply_question_change(calculator: Calculator[Form, Result], params: Params) -> Params:
    """Return the parameters to use when the person has just changed the question.

    Nothing that was typed is changed. The old question's box comes into view, and if it is empty it gets the
    last answer. An untouched example gives way to the new question's own example.
    """
    values = dict(params)
    old_question = values.get("asked")
    new_question = values.get("solve")
    if not old_question or not new_question or old_question == new_question:
        return params

    old_form = calculator.form_class(with_values(params, {"solve": old_question}))
    if any(field.typed_text for field in old_form.solved_fields):
        return params
    old_success = _evaluate_form(calculator, old_form).success
    if not old_success:
        return params

    old_example = parse_query(calculator.examples.get(old_question, ""))
    if _plan_params(parse_query(old_success.query)) == old_example and new_question in calculator.examples:
        kept = [(name, value) for name, value in params if name in (*VIEW_NAMES, *INTERNAL_NAMES)]
        return [*parse_query(calculator.examples[new_question]), *kept]
    return with_values(params, calculator.answer_as_input(old_form, old_success.result, new_question))


def _is_example(calculator: AnyCalculator, params: Params) -> bool:
    return any(_plan_params(params) == parse_query(example) for example in calculator.examples.values())


def _plan_params(params: Params) -> Params:
    """Return the parameters that describe the plan, without those that only say how it is shown."""
    return without_params(params, *VIEW_NAMES, *INTERNAL_NAMES)


def unknown_names_note(names: list[str]) -> list[Note]:
    """Return a note that lists the link's parameters that mean nothing here, if it has any."""
    return [Note(_sentences.unknown_names(names))] if names else []


def _doubtful_amount_notes(form: CalculatorForm, query: str) -> Iterator[Note]:
    """Yield a note on each amount that could be read, but may not be what was meant."""
    for field in form.used_fields:
        if not isinstance(field, NumberField) or not field.is_in_doubt:
            continue
        typed = field.typed_text.strip()
        if currency := field.other_currency:
            text = _sentences.other_currency(typed, form.currency.data)
            yield Note(text, f"Use {currency}", query_with(query, currency=currency))
        if field.has_foreign_mark and field.parsed:
            yield Note(_sentences.read_as(field.label.text, typed, number_in_words(field.parsed.value)))


def _doubtful_length_notes(form: CalculatorForm) -> Iterator[Note]:
    """Yield a note on each length that was read as a number, but may be a month and year."""
    for field in form.used_fields:
        if not isinstance(field, LengthField):
            continue
        typed = field.typed_text.strip()
        # No link ends a decimal with a zero, so 6.2030 is doubtful in any plan.
        if field.is_decimal_like_a_month and (form.has_dates or typed.endswith("0")):
            yield Note(_sentences.decimal_not_month(field.label.text, typed))
        elif field.is_fraction_like_a_month and form.has_dates:
            takes_dates = isinstance(field, DatedLengthField)
            yield Note(_sentences.fraction_not_month(field.label.text, typed, takes_dates))


def _large_rise_note(form: CalculatorForm) -> Iterator[Note]:
    """Yield a note on a yearly rise so large that it may have been meant as an amount."""
    for field in form.used_fields:
        if field.name == "growth" and (field.data or 0) > _MAX_LIKELY_RISE:
            yield Note(_sentences.large_rise(field.label.text, field.format(field.data)))


def conversion_note(fields: list[Any]) -> list[Note]:
    """Return one note that says what these fields were converted to, if any of them was."""
    conversions = dict.fromkeys(field.conversion for field in fields if field.conversion)
    return [Note(_sentences.converted(list(conversions)))] if conversions else []
