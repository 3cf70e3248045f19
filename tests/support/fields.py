"""A calculator's parameters, as its form declares them."""

from app.inputs.fields import ChoiceField, CurrencyField, LocaleField
from app.web.explain import OtherFigureForm


def all_fields(calculator):
    """Return the fields of a calculator's form, with those of one change and of its explain page."""
    first_kind, *_ = calculator.form_class.row_class.KINDS
    form = calculator.form_class([("change1", first_kind)])
    return [*form.all_fields, *OtherFigureForm()]


def choices_of(field):
    """Return a field's fixed choices, if any. The long lists of currencies and locales are left out."""
    is_fixed = isinstance(field, ChoiceField) and not isinstance(field, CurrencyField | LocaleField)
    return field.choices if is_fixed else ()
