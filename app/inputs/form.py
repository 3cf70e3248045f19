"""The base class of every calculator's form, and of the repeated rows that describe changes to a plan."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, ClassVar

from werkzeug.datastructures import MultiDict
from wtforms import Form

from ..finance.arithmetic import decimal_context
from ..finance.limits import DEFAULT_LOCALE, MAX_CHANGES
from .currencies import CURRENCY_CODES
from .fields import (
    ChoiceField,
    CurrencyField,
    InRange,
    LocaleField,
    NameField,
    NumberField,
    ParsedField,
    Required,
    whole_number,
)
from .locales import NumberFormat, normalize_tag, number_format_for
from .numbers import NumberKind
from .query import Params, is_tracker, without_params
from .units import FREQUENCY_NAMES, RATE_PERIODS, refuse_unused_period

# Parameters that say how a plan is shown, and describe no plan by themselves.
VIEW_NAMES = ("currency", "locale", "name", "schedule", "page")
# Parameters that only the page's own form sends. `written` is the locale and currency that its boxes are
# written in, and `asked` is the question that they answer. `shown` holds both, in older saved links.
# `added` is the number of the row that the Add button has just made.
INTERNAL_NAMES = ("written", "asked", "shown", "added")

YES_OR_NO = {"no": "No", "yes": "Yes"}
# The label of each frequency, by the name that a link gives it.
FREQUENCY_LABELS = {
    "annually": "Yearly",
    "semiannually": "Twice a year",
    "quarterly": "Quarterly",
    "monthly": "Monthly",
    "semimonthly": "Twice a month",
    "biweekly": "Every 2 weeks",
    "weekly": "Weekly",
    "daily": "Daily",
    "continuous": "Continuously",
    "never": "Never (simple interest)",
}
# The units in which a rate may be typed, with their labels.
RATE_UNITS = {name: f"% a {name}" for name in RATE_PERIODS}
# What one period is called, by the number of periods in a year.
PERIOD_NAMES = {
    1: "year",
    2: "half-year",
    4: "quarter",
    12: "month",
    24: "half-month",
    26: "two-week period",
    52: "week",
    365: "day",
}

_DEFAULT_CURRENCY = "USD"
_MAX_PAGE = 10**9
_ROW_PARAMETER = re.compile("(?P<name>[a-z]+)(?P<number>[1-9][0-9]{0,8})")


class RowForm(Form):
    """One change to a plan: a small form whose parameters end in the row's number, such as `amount1`.

    Each number gets a subclass of its own, because WTForms's FieldList cannot put the number last.
    """

    NAMES: ClassVar[tuple[str, ...]]  # the names of a row's parameters, without their number
    KINDS: ClassVar[dict[str, str]]  # the label of each kind of change; the first kind is the default

    number: int
    kind: ChoiceField
    amount: NumberField

    @classmethod
    def row_number_in(cls, name: str) -> int | None:
        """Return the row number in a parameter's name, such as 3 for `amount3`, or None if it is no row's."""
        # Most names end in a letter, and this test is quicker than the pattern.
        if not name[-1:].isdigit():
            return None
        match = _ROW_PARAMETER.fullmatch(name)
        if match and match["name"] in cls.NAMES:
            return int(match["number"])
        return None


class CalculatorForm(Form):
    """What every calculator's form has: a question, a currency and number format, a name, and rows.

    A subclass adds its fields, declares `solve` and `row_class`, and implements `build_rows`,
    `convert_units`, `check_regular_amount`, `has_dates`, `solved_fields` and `row_errors`.
    """

    row_class: ClassVar[type[RowForm]]

    solve: ChoiceField  # the question: which quantity to solve for
    rows: Sequence[RowForm] = ()
    currency = CurrencyField("Currency", default=_DEFAULT_CURRENCY)
    locale = LocaleField("Number format")
    name = NameField("Plan name")
    schedule = ChoiceField("Schedule", {"yearly": "By year", "period": "By period"})
    page = NumberField(
        "Page", NumberKind.COUNT, example="2", validators=[InRange(1, _MAX_PAGE), whole_number]
    )

    def __init__(self, params: Params | None = None) -> None:
        self.params = MultiDict(params or ())
        self.parsing_meta = build_parsing_meta(self.params)  # kept so that the rows can share it
        self.number_format: NumberFormat = self.parsing_meta["number_format"]
        self.is_from_page: bool = self.parsing_meta["is_from_page"]
        super().__init__(self.params, meta=self.parsing_meta)
        self.rows = self.build_rows()
        with decimal_context():
            self.convert_units()
            for field in self.all_fields:
                if isinstance(field, NumberField):
                    refuse_unused_period(field)

    def build_rows(self) -> Sequence[RowForm]:
        """Return a form for each row that the query mentions."""
        raise NotImplementedError

    def convert_units(self) -> None:
        """Convert the fields that may be typed in other units than the plan's, with `units.py`."""
        raise NotImplementedError

    def check_regular_amount(self, field: NumberField) -> None:
        """Convert or refuse the period that was typed with an amount that recurs."""
        raise NotImplementedError

    @property
    def has_dates(self) -> bool:
        """Whether the plan is tied to the calendar or to ages, so that 6.2030 may be meant as a month."""
        raise NotImplementedError

    @property
    def solved_fields(self) -> list[ParsedField[Any]]:
        """The fields of the quantity that is being solved for."""
        raise NotImplementedError

    def row_errors(self) -> Iterator[tuple[str, str]]:
        """Yield a parameter name and a message for each error in the rows, once the rest is validated."""
        raise NotImplementedError

    def workbook_query(self, query: str) -> str:
        """Return a canonical query, with any choice that changes no figure until a workbook is edited."""
        return query

    def unused_names(self) -> set[str]:
        """Return the names of the fields that are ignored, whatever they hold."""
        return {field.name for field in self.solved_fields}

    def collect_errors(self) -> dict[str, str]:
        """Validate the form and its rows, and return one message for each parameter that is wrong."""
        self.validate()
        ignored = self.unused_names()
        errors = {field.name: field.errors[0] for field in self if field.errors and field.name not in ignored}
        if self.solve.errors:
            # Without a valid question there is no telling which fields are required, so report only
            # those that the query includes.
            errors = {name: message for name, message in errors.items() if self[name].raw_data}
        errors.update(self.row_errors())

        for name, value in self.params.items():
            number = self.row_class.row_number_in(name)
            if number and number > MAX_CHANGES and value.strip():
                errors[name] = f"Changes are numbered 1 to {MAX_CHANGES}, and the link has a change {number}"
                break
        return errors

    def prepare_for_display(self, errors: dict[str, str]) -> None:
        """Give each field its error message, and reformat the typed numbers.

        A form with errors stays as typed, unless its number format has changed and it would be misread.
        """
        for field in self.all_fields:
            field.error_message = errors.get(field.name, "")

        has_new_format = self.meta.parse_context != self.number_format.parse_context
        # Two locales may write numbers alike, and still put the day and the month in different orders.
        has_new_format |= self.meta.language not in ("", self.locale.data)
        if has_new_format or not errors:
            for field in self.all_fields:
                if field.typed_text and field.data is not None and not field.errors:
                    field.tidy(has_new_format=has_new_format)

    def any_is_set(self, *names: str) -> bool:
        """Return whether any of these fields is wrong or not at its default, so that it must be on show."""
        for name in names:
            field = self[name]
            # A zero counts as blank.
            if field.errors or (field.data or None) != field.default:
                return True
        return False

    @property
    def row_numbers(self) -> list[int]:
        """The numbers of the rows that the query mentions, in order, leaving out any past the limit."""
        numbers = {self.row_class.row_number_in(name) for name in self.params}
        return sorted(number for number in numbers if number and number <= MAX_CHANGES)

    @property
    def can_add_row(self) -> bool:
        """Whether there is room for another change."""
        return len(self.rows) < MAX_CHANGES

    @property
    def all_fields(self) -> list[Any]:
        """The form's own fields, followed by those of its rows."""
        fields = list(self)
        for row in self.rows:
            fields.extend(row)
        return fields

    @property
    def used_fields(self) -> list[Any]:
        """The fields of the form and its rows, without those that are ignored."""
        unused = self.unused_names()
        return [field for field in self.all_fields if field.name not in unused]

    @property
    def has_plan(self) -> bool:
        """Whether the query gives any input of a plan, rather than only how to show one."""
        return bool(self.rows) or any(name in self and name not in VIEW_NAMES for name in self.params)

    @property
    def unknown_names(self) -> list[str]:
        """The names in the query that mean nothing to this form, apart from advertisers' trackers."""
        unknown = []
        for name in self.params:
            is_known = name in self or name in INTERNAL_NAMES or self.row_class.row_number_in(name)
            if not is_known and not is_tracker(name):
                unknown.append(name)
        return unknown

    @property
    def written_format(self) -> str:
        """The value of the hidden `written` field: the boxes' locale and currency, such as `de-DE EUR`."""
        return " ".join(str(field.data or field.default) for field in (self.locale, self.currency))

    @property
    def format_query(self) -> str:
        """The query that carries the currency and locale over to an example or another calculator."""
        pairs = []
        for field in (self.currency, self.locale):
            if field.data not in (None, field.default):
                pairs.append(f"{field.name}={field.data}")
        return "&".join(pairs)


def build_parsing_meta(params: MultiDict[str, str]) -> dict[str, Any]:
    """Return the settings that fields read from their form's `meta`.

    - `number_format` is the NumberFormat in which values are written.
    - `parse_context` is the ParseContext in which typed text is read.
    - `language` is the tag of the locale in which text is read, or empty if the query names none.
    - `is_from_page` says whether the query was submitted from the page, rather than from a link.

    Reading and writing differ when the person has just chosen another locale or currency, because the
    boxes still hold text in the previous format.
    """
    chosen_locale = params.get("locale", "")
    chosen_currency = params.get("currency", "")
    # `shown` has the question first, and then the same two words as `written`.
    written = params.get("written", "").split() or params.get("shown", "").split()[1:3]
    if len(written) != 2:
        written = [chosen_locale, chosen_currency]
    written_locale, written_currency = written
    return {
        "number_format": _number_format_or_default(chosen_locale, chosen_currency),
        "parse_context": _number_format_or_default(written_locale, written_currency).parse_context,
        "language": normalize_tag(written_locale.strip()) or "",
        "is_from_page": "written" in params,
    }


def with_rows_edited(params: Params, row_class: type[RowForm]) -> Params:
    """Return the parameters with a row added or removed, if one of those buttons was pressed.

    The buttons send `add=<kind of change>` and `remove=<row number>`.
    """
    values = dict(params)
    params = without_params(params, "add", "remove")
    if removed_number := values.get("remove"):
        return _remove_row(params, row_class, removed_number)
    if kind := values.get("add"):
        return _add_row(params, row_class, kind)
    return params


def amount_field(row_number: int, example: str, limits: InRange) -> NumberField:
    """Return the `amount` field of a row whose change is a sum of money."""
    return _build_row_field(row_number, "amount", NumberKind.AMOUNT, example, limits)


def rate_field(row_number: int, limits: InRange) -> NumberField:
    """Return the `amount` field of a row whose change is a new rate."""
    return _build_row_field(row_number, "rate", NumberKind.PERCENT, "4.5", limits)


def frequency_label(times_a_year: int) -> str:
    """Return the label of a frequency, such as `Monthly` for 12."""
    return FREQUENCY_LABELS[FREQUENCY_NAMES[times_a_year]]


def _number_format_or_default(locale: str, currency: str) -> NumberFormat:
    """Return the format for typed text, with defaults for what is invalid. The fields report the errors."""
    tag = normalize_tag(locale.strip()) or DEFAULT_LOCALE
    code = currency.strip().upper()
    return number_format_for(tag, code if code in CURRENCY_CODES else _DEFAULT_CURRENCY)


def _remove_row(params: Params, row_class: type[RowForm], number: str) -> Params:
    """Return the parameters without a row, and without the question if it asked for that row's amount."""
    kept = []
    for name, value in params:
        row_number = row_class.row_number_in(name)
        is_in_row = row_number is not None and str(row_number) == number
        solves_for_row = name == "solve" and value == f"amount{number}"
        if not is_in_row and not solves_for_row:
            kept.append((name, value))
    return kept


def _add_row(params: Params, row_class: type[RowForm], kind: str) -> Params:
    """Return the parameters with an empty row of this kind, unless every row number is taken."""
    taken = {row_class.row_number_in(name) or 0 for name, _ in params}
    free = [number for number in range(1, MAX_CHANGES + 1) if number not in taken]
    if not free:
        return params
    # The new row goes last if it can, and otherwise fills the first gap.
    next_number = max(taken, default=0) + 1
    number = next_number if next_number in free else free[0]
    if kind not in row_class.KINDS:
        kind = next(iter(row_class.KINDS))
    return [*params, (f"change{number}", kind), ("added", str(number))]


def _build_row_field(
    row_number: int, noun: str, kind: NumberKind, example: str, limits: InRange
) -> NumberField:
    description = f"{noun} of change {row_number}"
    validators = [limits, Required(f"Enter the {description}")]
    return NumberField(
        f"The {description}", kind, example=example, name=f"amount{row_number}", validators=validators
    )
