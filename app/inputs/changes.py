"""The form's repeated rows: one small form for each change to the plan."""

import re
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from functools import cache

from werkzeug.datastructures import MultiDict
from wtforms import Field, Form

from ..finance.arithmetic import ZERO
from ..finance.plan import MAX_CHANGES, MAX_PERIODS, MAX_YEARS, Change, ChangeKind
from .fields import ChoiceField, LengthField, NumberField
from .numbers import Kind
from .validators import AMOUNT, RATE, Given, Within
from .widgets import Choices

ROW_NAME = re.compile(r"(?:change|after|amount|real)([1-9][0-9]{0,8})")
YES_OR_NO = Choices(no="No", yes="Yes")

# Links use the four plain kinds with signed amounts. The others spare people a minus sign, a 0 or a sum.
_KINDS = {
    "payment": "my payment becomes",
    "payment-more": "I pay this much more",
    "payment-out": "I take out",
    "stop": "I stop payments",
    "once": "I add a one-off",
    "once-out": "I take out a one-off",
    "yearly": "I add each year",
    "yearly-out": "I take out each year",
    "rate": "the rate becomes",
}
_KINDS_IN_PERIODS = _KINDS | {"yearly": "I also add", "yearly-out": "I also take out"}


class ChangeForm(Form):
    number: int
    kind: ChoiceField
    after: LengthField
    amount: NumberField
    real: ChoiceField

    @property
    def is_blank(self) -> bool:
        return not (self.after.typed or self.amount.typed)

    @property
    def takes_amount(self) -> bool:
        return self.kind.data != "stop"

    @property
    def adds_to_payment(self) -> bool:
        return self.kind.data == "payment-more"

    @property
    def takes_out(self) -> bool:
        return self.kind.data != "rate" and (
            str(self.kind.data).endswith("-out") or (self.amount.data or 0) < 0
        )

    def unit(self, payment_period: str) -> str:
        """What follows the amount."""
        if self.kind.data == "rate":
            return "%"
        return f"a {payment_period}" if str(self.kind.data).startswith("payment") else ""

    def problems(self, *, is_unknown: bool) -> dict[str, str]:
        self.validate()
        used: list[Field] = [
            self.after,
            self.kind,
            *([self.amount] if self.takes_amount and not is_unknown else []),
        ]
        if self.kind.data != "rate":
            used.append(self.real)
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
        kind, _, way = str(self.kind.data).partition("-")
        amount = (self.amount.data or ZERO) if self.takes_amount and not is_unknown else ZERO
        assert self.after.data is not None
        if kind == "rate":
            return Change(ChangeKind.RATE, self.after.data, amount.scaleb(-2))
        return Change(
            ChangeKind(kind) if self.takes_amount else ChangeKind.PAYMENT,
            self.after.data,
            -abs(amount) if way == "out" else amount,
            is_real=self.takes_amount and not self.adds_to_payment and self.real.data == "yes",
            is_unknown=is_unknown,
        )

    def show_amount(self, amount: Decimal) -> None:
        """Put an amount in its box, with its sign as the choice beside it."""
        kind = str(self.kind.data).partition("-")[0]
        self.kind.show(f"{kind}-out" if amount < 0 else kind)
        self.amount.show(abs(amount))


@cache
def _row_form(k: int, is_rate: bool, in_periods: bool) -> type[ChangeForm]:
    """Parameters are numbered `after1`, `amount1`…, which a FieldList cannot do."""
    longest = Within(0, MAX_PERIODS, unit=" periods") if in_periods else Within(0, MAX_YEARS, unit=" years")
    what, unit, like, limits = (
        ("rate", Kind.PERCENT, "4.5", RATE) if is_rate else ("amount", Kind.AMOUNT, "500", AMOUNT)
    )

    class Row(ChangeForm):
        number = k
        after = LengthField(
            f"The time of change {k}",
            in_periods=in_periods,
            name=f"after{k}",
            validators=[longest, Given(f"Enter when change {k} happens")],
        )
        kind = ChoiceField(
            f"What happens in change {k}",
            Choices(_KINDS_IN_PERIODS if in_periods else _KINDS),
            name=f"change{k}",
        )
        amount = NumberField(
            f"The {what} of change {k}",
            unit,
            like,
            name=f"amount{k}",
            validators=[limits, Given(f"Enter the {what} of change {k}")],
        )
        real = ChoiceField(f"Today’s money in change {k}", YES_OR_NO, name=f"real{k}")

    return Row


def rows_in(
    values: MultiDict[str, str], meta: dict[str, object], *, in_periods: bool
) -> Iterator[ChangeForm]:
    for number in sorted({int(found[1]) for name in values if (found := ROW_NAME.fullmatch(name))}):
        if number <= MAX_CHANGES:
            is_rate = values.get(f"change{number}", "").strip().lower() == "rate"
            yield _row_form(number, is_rate, in_periods)(values, meta=meta)


def row_problems(
    rows: list[ChangeForm], unknown: ChangeForm | None, term: Fraction | None
) -> Iterator[tuple[str, str]]:
    """`term` is none when it cannot be read."""
    seen: dict[tuple[ChangeKind, Fraction], int] = {}
    for row in rows:
        is_unknown = row is unknown
        if problems := row.problems(is_unknown=is_unknown):
            yield from problems.items()
            continue
        kind, after, *_ = row.change(is_unknown=is_unknown)
        if (
            kind is not ChangeKind.ONCE
            and (first := seen.setdefault((kind, after), row.number)) != row.number
        ):
            yield (
                row.after.name,
                f"Change {first} already sets that at the same time. Move or remove one of them",
            )
        elif is_unknown and term is not None and after > term:
            yield (
                row.after.name,
                f"Change {row.number} comes after the end, so it cannot be worked out. Move it earlier",
            )


def past_the_limit(values: MultiDict[str, str]) -> dict[str, str]:
    for name, value in values.items():
        if value.strip() and (found := ROW_NAME.fullmatch(name)) and int(found[1]) > MAX_CHANGES:
            return {name: f"Changes are numbered 1 to {MAX_CHANGES}, and the link has a change {found[1]}"}
    return {}


def with_rows_edited(given: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """The parameters after a row's Add or Remove button has done its work."""
    asked = dict(given)
    given = [(name, value) for name, value in given if name not in ("add", "remove")]
    numbers = {name: found[1] for name in asked if (found := ROW_NAME.fullmatch(name))}
    if removed := asked.get("remove"):
        was_asked = ("solve", f"amount{removed}")
        return [pair for pair in given if numbers.get(pair[0]) != removed and pair != was_asked]
    taken = set(map(int, numbers.values()))
    free = [number for number in range(1, MAX_CHANGES + 1) if number not in taken]
    if asked.get("add") and free:
        last = max(taken, default=0)
        kind = "payment-more" if asked.get("pv_as") == "debt" else "payment"
        return [*given, (f"change{last + 1 if last + 1 in free else free[0]}", kind)]
    return given
