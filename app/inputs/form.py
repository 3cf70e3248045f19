"""What every calculator's form has: a question, a currency and number format, a name and rows."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, ClassVar

from werkzeug.datastructures import MultiDict
from wtforms import Form

from ..finance.limits import DEFAULT_LOCALE, MAX_CHANGES
from .currencies import CODES
from .fields import ChoiceField, CurrencyField, LengthField, LocaleField, NameField, NumberField, TypedField
from .locales import Style, known_tag, style_of
from .numbers import Kind
from .query import Parameters, is_tracker
from .rows import RowForm
from .validators import Within, whole

# These say how a plan is shown, and describe no plan by themselves.
VIEW_NAMES = ("currency", "locale", "name", "schedule", "page")
# Only our own form sends these: the format that its boxes are written in, and the question that they answer.
# `shown` held both in an earlier release.
INTERNAL_NAMES = ("written", "asked", "shown")
YES_OR_NO = {"no": "No", "yes": "Yes"}

_PLAIN = re.compile(r"[-\d.,]+")


def _style(locale: str, code: str) -> Style:
    """A locale or currency that cannot be read gets its message from its own field."""
    code = code.strip().upper()
    return style_of(known_tag(locale.strip()) or DEFAULT_LOCALE, code if code in CODES else "USD")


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
    ROW: ClassVar[type[RowForm]]

    solve: ChoiceField
    rows: Sequence[RowForm] = ()
    currency = CurrencyField("Currency", default="USD")
    locale = LocaleField("Number format")
    name = NameField("Plan name")
    schedule = ChoiceField("Schedule", {"yearly": "By year", "period": "By period"})
    page = NumberField("Page", Kind.COUNT, "2", validators=[Within(1, 10**9), whole])

    def __init__(self, given: Parameters | None = None) -> None:
        self.values = MultiDict(given or ())
        self.reading = reading_of(self.values)
        self.style: Style = self.reading["style"]
        self.is_from_page = "written" in self.values  # rather than from a link
        super().__init__(self.values, meta=self.reading)

    def ignored(self) -> set[str]:
        """The names of fields that do not count, whatever they hold."""
        return {field.name for field in self.unknown}

    @property
    def unknown(self) -> list[TypedField[Any]]:
        """The boxes of the quantity that is being solved for."""
        raise NotImplementedError

    def row_problems(self) -> Iterator[tuple[str, str]]:
        """Called after the other fields have been validated."""
        raise NotImplementedError

    def problems(self) -> dict[str, str]:
        """One message for each field that is wrong."""
        self.validate()
        ignored = self.ignored()
        problems = {it.name: it.errors[0] for it in self if it.errors and it.name not in ignored}
        if self.solve.errors:
            # With the question unreadable, there is no telling what is required.
            problems = {name: message for name, message in problems.items() if self[name].raw_data}
        problems.update(self.row_problems())
        for name, value in self.values.items():
            if value.strip() and (number := self.ROW.number_in(name) or 0) > MAX_CHANGES:
                message = f"Changes are numbered 1 to {MAX_CHANGES}, and the link has a change {number}"
                return problems | {name: message}
        return problems

    @property
    def row_numbers(self) -> list[int]:
        numbers = {self.ROW.number_in(name) or 0 for name in self.values}
        return sorted(number for number in numbers if 0 < number <= MAX_CHANGES)

    @property
    def has_room(self) -> bool:
        return len(self.rows) < MAX_CHANGES

    @property
    def all_fields(self) -> list[Any]:
        return [*self, *(field for row in self.rows for field in row)]

    @property
    def has_plan(self) -> bool:
        return bool(self.rows) or any(name in self and name not in VIEW_NAMES for name in self.values)

    @property
    def unknown_names(self) -> list[str]:
        others = (name for name in self.values if name not in self and name not in INTERNAL_NAMES)
        return [name for name in others if not (self.ROW.number_in(name) or is_tracker(name))]

    @property
    def written(self) -> str:
        return " ".join(str(field.data or field.default) for field in (self.locale, self.currency))

    @property
    def own_format(self) -> str:
        """The query that keeps the currency and number format, in an example or another calculator."""
        chosen = (field for field in (self.currency, self.locale) if field.data not in (None, field.default))
        return "&".join(f"{field.name}={field.data}" for field in chosen)

    def holds(self, *names: str) -> bool:
        """Whether any of these fields is set or wrong, so that its fold should be open."""
        return any(it.errors or (it.data or None) != it.default for it in map(self.__getitem__, names))

    def prepare(self, errors: dict[str, str]) -> None:
        """Gives each field its message, writes numbers in the form's format, and empties the unknown's box.

        A form with a mistake stays as typed, unless the format has changed and it would be misread.
        """
        for field in self.all_fields:
            field.problem = errors.get(field.name, "")
        if not errors:
            for field in self.unknown:
                field.show(None)
        elif self.meta.context == self.style.context:
            return
        for field in self.all_fields:
            # “5½” is clearer as it was typed, and what is in doubt stays so that its note does.
            is_amount = isinstance(field, NumberField) and field.kind is Kind.AMOUNT
            is_plain = isinstance(field, NumberField | LengthField) and _PLAIN.fullmatch(field.typed)
            if (is_amount or is_plain) and field.data is not None and not (field.errors or field.is_in_doubt):
                field.show(field.data)
