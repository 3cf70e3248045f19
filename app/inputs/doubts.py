"""What was typed and could be read, but may not have been meant."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from .fields import NumberField
from .form import PlanForm
from .numbers import Kind, write_number
from .signs import currencies_for


class Doubt(NamedTuple):
    field: NumberField
    currency: str = ""  # the one that its sign stands for
    is_effective: bool | None = None  # what a word such as APY says of the rate
    read_as: Decimal | None = None  # where its decimal mark is not the locale's


def doubts_in(form: PlanForm) -> Iterator[Doubt]:
    """Call only when the form has no problems."""
    ignored = form.ignored()
    for field in form.amounts:
        if not (found := field.found) or not field.typed or field.name in ignored:
            continue
        codes = currencies_for(found.unit) if found.unit not in ("", form.style.symbol) else []
        if codes and form.currency.data not in codes:
            yield Doubt(field, currency=codes[0])
        # A link has a decimal point in every locale.
        is_from_link = not form.shown.question and field.typed == write_number(found.value, Kind.AMOUNT)
        is_foreign = found.lone_mark not in ("", "," if field.meta.context.has_decimal_comma else ".")
        if form.locale.typed and is_foreign and not is_from_link:
            yield Doubt(field, read_as=found.value)
    if (found := form.rate.found) and found.unit and not {"rate", "rate_type"} & ignored:
        is_effective = found.unit != "apr"
        if is_effective != (form.rate_type.data == "effective"):
            yield Doubt(form.rate, is_effective=is_effective)
