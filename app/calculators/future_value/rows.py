"""The form's row for one change to the plan."""

import re
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any, ClassVar

from ...finance.arithmetic import ZERO
from ...finance.future_value.plan import Change, ChangeKind
from ...finance.limits import MAX_PERIODS, MAX_YEARS
from ...inputs.dates import read_month
from ...inputs.fields import AMOUNT, RATE, ChoiceField, Given, LengthField, TypedField, Within
from ...inputs.form import YES_OR_NO, RowForm, amount_field, rate_field

_AGE = re.compile(r"(?:at age|at|age)\s*(\d.*)", re.IGNORECASE)


class MomentField(LengthField):
    """A length of time, `now`, an age or a month. The form's `meta` gives the plan's `age` and `start`."""

    def read(self, text: str) -> Fraction:
        if text.lower() == "now":
            return Fraction(0)
        if age := _AGE.fullmatch(text):
            return self._since(super().read(age[1]), self.meta.age, "an age", "your age now")
        try:
            return super().read(text)
        except ValueError as unreadable:
            month = None
            with suppress(ValueError):
                month = read_month(text, self.meta.language)
            if not month:
                raise unreadable from None
        start = self.meta.start and self.meta.start.year + Fraction(self.meta.start.month, 12)
        return self._since(month.year + Fraction(month.month, 12), start, "a month", "the start month")

    def _since(self, moment: Fraction, origin: Fraction | Decimal | None, what: str, needs: str) -> Fraction:
        if origin is None:
            raise ValueError(f"{self.label.text} is {what}, so enter {needs} under More options")
        if moment < origin:
            raise ValueError(f"{self.label.text} must not be before {needs}")
        return moment - Fraction(origin)

    def write(self, value: Fraction) -> str:
        return super().write(value) if value else "now"


class ChangeForm(RowForm):
    NAMES = ("change", "after", "amount", "real")
    # Links use the four plain kinds with signed amounts. The others spare people a minus sign, a 0 or a sum.
    KINDS: ClassVar = {
        "payment": "Change the payment to",
        "payment-more": "Raise the payment by",
        "payment-out": "Start taking out",
        "stop": "Stop the payments",
        "once": "Pay in a one-off",
        "once-out": "Take out a one-off",
        "yearly": "Also pay in",
        "yearly-out": "Also take out",
        "rate": "Change the rate to",
    }

    after: MomentField
    real: ChoiceField

    @property
    def is_blank(self) -> bool:
        return not (self.after.typed or self.amount.typed or (self.meta.is_from_page and not self.has_amount))

    @property
    def has_amount(self) -> bool:
        return self.kind.data != "stop"

    @property
    def adds_to_payment(self) -> bool:
        return self.kind.data == "payment-more"

    @property
    def plain_kind(self) -> str:
        return str(self.kind.data).partition("-")[0] if self.has_amount else "payment"

    def problems(self, *, is_unknown: bool) -> dict[str, str]:
        # The page shows “now” in an empty box. In a link, a row with no time has lost it.
        if self.meta.is_from_page and not self.after.typed:
            self.after.data = Fraction(0)
        self.validate()
        used: list[TypedField[Any]] = [self.after, self.kind]
        used += [self.amount] * (self.has_amount and not is_unknown) + [self.real] * (
            self.kind.data != "rate"
        )
        problems = {field.name: field.errors[0] for field in used if field.errors}
        if not self.kind.typed:
            problems[self.kind.name] = f"Choose what happens in change {self.number}"
        elif is_unknown and self.kind.data in ("rate", "stop"):
            problems[self.kind.name] = (
                f"Change {self.number} has no amount of money to work out. Choose another question"
            )
        return problems

    def change(self, *, is_unknown: bool) -> Change:
        """Call only when there are no problems."""
        kind = ChangeKind(self.plain_kind)
        amount = (self.amount.data or ZERO) if self.has_amount and not is_unknown else ZERO
        assert self.after.data is not None
        if kind is ChangeKind.RATE:
            return Change(kind, self.after.data, amount.scaleb(-2))
        return Change(
            kind,
            self.after.data,
            -abs(amount) if str(self.kind.data).endswith("-out") else amount,
            is_real=self.has_amount and not self.adds_to_payment and self.real.data == "yes",
            is_unknown=is_unknown,
        )


@cache
def row_form(k: int, is_rate: bool, in_periods: bool) -> type[ChangeForm]:
    longest = Within(0, MAX_PERIODS, unit=" periods") if in_periods else Within(0, MAX_YEARS, unit=" years")

    class Row(ChangeForm):
        number = k
        kind = ChoiceField(f"What happens in change {k}", ChangeForm.KINDS, name=f"change{k}")
        amount = rate_field(k, RATE) if is_rate else amount_field(k, "500", AMOUNT)
        after = MomentField(
            f"The time of change {k}",
            in_periods=in_periods,
            name=f"after{k}",
            validators=[longest, Given(f"Enter when change {k} happens")],
        )
        real = ChoiceField(f"Today’s money in change {k}", YES_OR_NO, name=f"real{k}")

    return Row
