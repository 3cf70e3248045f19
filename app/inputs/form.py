"""What every calculator's form has: a question, a currency and number format, a name and rows."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, ClassVar

from werkzeug.datastructures import MultiDict
from wtforms import Form

from ..finance.limits import DEFAULT_LOCALE, MAX_CHANGES
from ..finance.rates import COMPOUNDINGS
from .currencies import CODES
from .fields import (
    ChoiceField,
    CurrencyField,
    InRange,
    LengthField,
    LocaleField,
    NameField,
    NumberField,
    ParsedField,
    Required,
    whole_number,
)
from .locales import NumberFormat, known_tag, number_format_for
from .numbers import NumberKind
from .query import Params, is_tracker, without

# What each frequency, and its period, is called.


FREQUENCY_NAMES = {times: name for name, times in COMPOUNDINGS.items()}
HOW_OFTEN = {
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
PERIODS = {
    1: "year",
    2: "half-year",
    4: "quarter",
    12: "month",
    24: "half-month",
    26: "two-week period",
    52: "week",
    365: "day",
}


def how_often(times_a_year: int) -> str:
    return HOW_OFTEN[FREQUENCY_NAMES[times_a_year]]


# A form's repeated rows: one small form for each change to a plan, with parameters such as `amount1`.


class RowForm(Form):
    """Each number has a class of its own, since a FieldList cannot put the number last."""

    NAMES: ClassVar[tuple[str, ...]]  # of the parameters, without their number
    KINDS: ClassVar[dict[str, str]]

    number: int
    kind: ChoiceField
    amount: NumberField

    @classmethod
    def number_in(cls, name: str) -> int | None:
        """Returns the K of a row's parameter, and None for any other name."""
        found = name[-1:].isdigit() and re.fullmatch("([a-z]+)([1-9][0-9]{0,8})", name)
        return int(found[2]) if found and found[1] in cls.NAMES else None


def with_rows_edited(given: Params, row: type[RowForm]) -> Params:
    """The parameters after an Add or Remove button has done its work. Add sends the new row's kind."""
    pressed, given = dict(given), without(given, "add", "remove")
    if removed := pressed.get("remove"):
        was_asked = ("solve", f"amount{removed}")
        return [pair for pair in given if str(row.number_in(pair[0])) != removed and pair != was_asked]
    if kind := pressed.get("add"):
        taken = {row.number_in(name) or 0 for name in pressed}
        free = [number for number in range(1, MAX_CHANGES + 1) if number not in taken]
        # A new row goes last where it can.
        for number in sorted(free, key=lambda number: number < max(taken))[:1]:
            given.append((f"change{number}", kind if kind in row.KINDS else next(iter(row.KINDS))))
    return given


def amount_field(k: int, like: str, limits: InRange) -> NumberField:
    return _figure_field(k, "amount", NumberKind.AMOUNT, like, limits)


def rate_field(k: int, limits: InRange) -> NumberField:
    return _figure_field(k, "rate", NumberKind.PERCENT, "4.5", limits)


def _figure_field(k: int, what: str, unit: NumberKind, like: str, limits: InRange) -> NumberField:
    name = f"{what} of change {k}"
    return NumberField(
        f"The {name}", unit, like, name=f"amount{k}", validators=[limits, Required(f"Enter the {name}")]
    )


# These say how a plan is shown, and describe no plan by themselves.
VIEW_NAMES = ("currency", "locale", "name", "schedule", "page")
# Only our own form sends these: the format that its boxes are written in, and the question that they answer.
# `shown` held both in an earlier release.
INTERNAL_NAMES = ("written", "asked", "shown")
YES_OR_NO = {"no": "No", "yes": "Yes"}

_PLAIN = re.compile(r"[-\d.,]+")


def _style(locale: str, code: str) -> NumberFormat:
    """A locale or currency that cannot be read gets its message from its own field."""
    code = code.strip().upper()
    return number_format_for(known_tag(locale.strip()) or DEFAULT_LOCALE, code if code in CODES else "USD")


def reading_of(values: MultiDict[str, str]) -> dict[str, Any]:
    """A form's `meta`. Boxes are read as they were written, even if the format has just been changed."""
    chosen = [values.get("locale", ""), values.get("currency", "")]
    written = values.get("written", "").split() or values.get("shown", "").split()[1:3]
    locale, code = written if len(written) == 2 else chosen
    return {
        "style": _style(*chosen),
        "context": _style(locale, code).context,
        "language": known_tag(locale.strip()) or "",
    }


class CalculatorForm(Form):
    row_class: ClassVar[type[RowForm]]

    solve: ChoiceField
    rows: Sequence[RowForm] = ()
    currency = CurrencyField("Currency", default="USD")
    locale = LocaleField("Number format")
    name = NameField("Plan name")
    schedule = ChoiceField("Schedule", {"yearly": "By year", "period": "By period"})
    page = NumberField("Page", NumberKind.COUNT, "2", validators=[InRange(1, 10**9), whole_number])

    def __init__(self, given: Params | None = None) -> None:
        self.params = MultiDict(given or ())
        self.parsing_meta = reading_of(self.params)
        self.number_format: NumberFormat = self.parsing_meta["style"]
        self.is_from_page = "written" in self.params  # rather than from a link
        super().__init__(self.params, meta=self.parsing_meta)

    def unused_names(self) -> set[str]:
        """The names of fields that do not count, whatever they hold."""
        return {field.name for field in self.solved_fields}

    @property
    def solved_fields(self) -> list[ParsedField[Any]]:
        """The boxes of the quantity that is being solved for."""
        raise NotImplementedError

    def row_errors(self) -> Iterator[tuple[str, str]]:
        """Called after the other fields have been validated."""
        raise NotImplementedError

    def collect_errors(self) -> dict[str, str]:
        """One message for each field that is wrong."""
        self.validate()
        ignored = self.unused_names()
        problems = {it.name: it.errors[0] for it in self if it.errors and it.name not in ignored}
        if self.solve.errors:
            # With the question unreadable, there is no telling what is required.
            problems = {name: message for name, message in problems.items() if self[name].raw_data}
        problems.update(self.row_errors())
        for name, value in self.params.items():
            if value.strip() and (number := self.row_class.number_in(name) or 0) > MAX_CHANGES:
                message = f"Changes are numbered 1 to {MAX_CHANGES}, and the link has a change {number}"
                return problems | {name: message}
        return problems

    @property
    def row_numbers(self) -> list[int]:
        numbers = {self.row_class.number_in(name) or 0 for name in self.params}
        return sorted(number for number in numbers if 0 < number <= MAX_CHANGES)

    @property
    def can_add_row(self) -> bool:
        return len(self.rows) < MAX_CHANGES

    @property
    def all_fields(self) -> list[Any]:
        return [*self, *(field for row in self.rows for field in row)]

    @property
    def has_plan(self) -> bool:
        return bool(self.rows) or any(name in self and name not in VIEW_NAMES for name in self.params)

    @property
    def unknown_names(self) -> list[str]:
        others = (name for name in self.params if name not in self and name not in INTERNAL_NAMES)
        return [name for name in others if not (self.row_class.number_in(name) or is_tracker(name))]

    @property
    def written(self) -> str:
        return " ".join(str(field.data or field.default) for field in (self.locale, self.currency))

    @property
    def format_query(self) -> str:
        """The query that keeps the currency and number format, in an example or another calculator."""
        chosen = (field for field in (self.currency, self.locale) if field.data not in (None, field.default))
        return "&".join(f"{field.name}={field.data}" for field in chosen)

    def any_is_set(self, *names: str) -> bool:
        """Whether any of these fields is set or wrong, so that its fold should be open."""
        return any(it.errors or (it.data or None) != it.default for it in map(self.__getitem__, names))

    def prepare_for_display(self, errors: dict[str, str]) -> None:
        """Gives each field its message, writes numbers in the form's format, and empties the unknown's box.

        A form with a mistake stays as typed, unless the format has changed and it would be misread.
        """
        for field in self.all_fields:
            field.error_message = errors.get(field.name, "")
        if not errors:
            for field in self.solved_fields:
                field.set_value(None)
        elif self.meta.context == self.number_format.context:
            return
        for field in self.all_fields:
            # “5½” is clearer as it was typed, and what is in doubt stays so that its note does.
            is_amount = isinstance(field, NumberField) and field.kind is NumberKind.AMOUNT
            is_plain = isinstance(field, NumberField | LengthField) and _PLAIN.fullmatch(field.typed_text)
            if (is_amount or is_plain) and field.data is not None and not (field.errors or field.is_in_doubt):
                field.set_value(field.data)
