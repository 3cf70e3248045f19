"""A calculator's parameters, as its form declares them."""

from app.inputs.fields import ChoiceField, CurrencyField, LocaleField
from app.web.explain import OtherFigureForm


def all_fields(calculator):
    """With those of one row, and the explain page's."""
    form = calculator.form_class([("change1", next(iter(calculator.form_class.row_class.KINDS)))])
    return [*form.all_fields, *OtherFigureForm()]


def choices_of(field):
    """A field's fixed choices; the long lists of codes are left out."""
    is_fixed = isinstance(field, ChoiceField) and not isinstance(field, CurrencyField | LocaleField)
    return field.choices if is_fixed else ()
