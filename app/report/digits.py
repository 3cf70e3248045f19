"""Keeping a working short: how many digits each computed number shows, and which numbers go by a name.

A calculator builds its steps with every digit of each `Computed` number. `shorten` then retypes the lines
as a reader would, and keeps the fewest digits with which each line still gives its step's result.
"""

import operator
from collections import Counter, defaultdict
from collections.abc import Callable
from decimal import Decimal

from ..finance.arithmetic import decimal_context, rounded, smallest_unit
from .formulas import (
    MAX_DIGITS,
    Call,
    Computed,
    Expr,
    Number,
    Operation,
    Step,
    Symbol,
    Working,
    build_step,
    number,
    to_digits,
)
from .sentences import Sentences

_sentences = Sentences("sections/working.txt")

# Enough for a rate to agree with the percentage in the answer, such as 12.3456%.
_MIN_DIGITS = 6
_MAX_SHORT_LENGTH = len("0.00125")
_MAX_SHORT_EXTRA_PLACES = 2  # an amount with more decimals than this beyond the cent is long
_NEARLY_ZERO = Decimal("1e-9")
# Lines are retyped with room for all the digits of a tiny rate once 1 is added to it.
_RETYPING_DIGITS = 64

_OPERATORS: dict[str, Callable[[Decimal, Decimal], Decimal]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "over": operator.truediv,
    "^": operator.pow,
}


def shorten(working: Working) -> Working:
    """Return the working with its computed numbers rounded, and with a name for each long one that recurs."""
    main_steps = list(working.main_steps)
    detail_steps = list(working.detail_steps)
    with decimal_context(_RETYPING_DIGITS):
        rounding = _Rounding(main_steps + detail_steps)

    names: dict[Computed, str] = {}
    for computed in rounding.digits:
        if rounding.needs_name(computed):
            names[computed] = _name_number(computed, main_steps, detail_steps)

    def write(step: Step) -> Step:
        def show(computed: Computed) -> Expr:
            name = names.get(computed)
            if name and computed != step.lines[-1]:
                return Symbol(name)
            return number(computed.value, rounding.digits[computed])

        lines = [line.replace_computed(show) for line in step.lines]
        return build_step(step.title, step.name, *lines, note=step.note)

    remarks = [*working.remarks, _sentences.too_sensitive()] if rounding.falls_short else working.remarks
    return working._replace(
        main_steps=list(map(write, main_steps)), detail_steps=list(map(write, detail_steps)), remarks=remarks
    )


class _Rounding:
    """The significant digits of each computed number in some steps."""

    def __init__(self, steps: list[Step]) -> None:
        self.digits: dict[Computed, int] = {}  # a step's result comes before the numbers that give it
        self.falls_short = False  # whether some line misses its result even with every digit
        self._shown: dict[Computed, Decimal] = {}
        self._use_counts: Counter[Computed] = Counter()
        # The lines in which each number is used, each with the result that it must give.
        self._uses: dict[Computed, list[tuple[Expr, Expr]]] = defaultdict(list)

        self._results: list[Computed] = []
        for step in steps:
            *lines, result = step.lines
            self._results.extend(result.computed_numbers())
            for line in lines:
                used = list(line.computed_numbers())
                self._use_counts.update(used)
                for computed in dict.fromkeys(used):
                    self._uses[computed].append((line, result))
        for computed in (*self._results, *self._use_counts):
            self._choose_digits(computed)

    def needs_name(self, computed: Computed) -> bool:
        """Return whether a number is long and is used more than once."""
        if self._use_counts[computed] < 2:
            return False
        shown = self._shown[computed]
        if computed.places is None:
            return len(f"{abs(shown):f}") > _MAX_SHORT_LENGTH
        # An amount is easier to follow than a name, unless it has many decimals and no step explains it.
        is_long = shown != rounded(shown, computed.places + _MAX_SHORT_EXTRA_PLACES)
        return is_long and computed not in self._results

    def _choose_digits(self, computed: Computed) -> None:
        if computed in self._shown:
            return
        self._shown[computed] = computed.value
        uses = self._uses[computed]
        # The digits that a number needs depend on those of the results that it has to give.
        for _, result in uses:
            if isinstance(result, Computed):
                self._choose_digits(result)

        fewest = _MIN_DIGITS
        if computed.places is not None:
            fewest = min(max(computed.value.adjusted() + 1 + computed.places, 1), MAX_DIGITS)
        for digits in range(fewest, MAX_DIGITS + 1):
            self.digits[computed] = digits
            self._shown[computed] = to_digits(computed.value, digits)
            if self._keeps_its_cent(computed) and all(self._gives(line, result) for line, result in uses):
                return
        self.falls_short = True

    def _keeps_its_cent(self, computed: Computed) -> bool:
        """Return False for an amount such as 1.2349 shown as 1.235, which would round to another cent."""
        places = computed.places
        return places is None or rounded(self._shown[computed], places) == rounded(computed.value, places)

    def _gives(self, line: Expr, result: Expr) -> bool:
        """Return whether a line, with its numbers as they are shown so far, comes to its step's result."""
        try:
            value = self._retype(line)
        except ArithmeticError:
            # With too few digits, two rates can look equal, and a formula divides by their difference.
            return False
        shown = self._retype(result)
        if shown == 0 and shown.as_tuple().exponent == 0:
            # A bare 0, as of a rate that a fee cancels, has no last digit to round to.
            return abs(value) < _NEARLY_ZERO
        if isinstance(result, Number):
            return rounded(value, -int(shown.as_tuple().exponent)) == shown
        if not isinstance(result, Computed):
            # An exact fraction, such as 20/12, has no last digit.
            return to_digits(value, _MIN_DIGITS) == to_digits(shown, _MIN_DIGITS)

        last_digit = smallest_unit(self.digits.get(result, MAX_DIGITS) - shown.adjusted() - 1)
        if result.places is None:
            return abs(value - shown) <= last_digit / 2
        # Beyond the cent an amount may be out by one, or each stage would need more digits than the next.
        is_same_cent = rounded(value, result.places) == rounded(shown, result.places)
        return is_same_cent and abs(value - shown) <= last_digit

    def _retype(self, line: Expr) -> Decimal:
        """Return the value of a line that holds only numbers."""
        if isinstance(line, Operation):
            return _OPERATORS[line.operator](self._retype(line.left), self._retype(line.right))
        if isinstance(line, Computed):
            return self._shown.get(line, line.value)
        if isinstance(line, Number):
            return line.value
        if isinstance(line, Call):
            argument = self._retype(line.arguments[0])
            return argument.ln() if line.name == "ln" else argument.exp()
        raise TypeError(line)


def _name_number(computed: Computed, main_steps: list[Step], detail_steps: list[Step]) -> str:
    """Return the name of a number, and change the lists so that a step gives it where it can be seen.

    That step is the one that works the number out, if there is one. If it is folded away while the name is
    on show, it moves to just after the first step that uses the name.
    """
    steps = main_steps + detail_steps
    user = next(step for step in steps if _uses(step, computed))
    user_steps = main_steps if user in main_steps else detail_steps
    sources = [step for step in steps if step.lines[-1] == computed]
    # Two symbols can have one value, as r and i do with yearly payments. The formula's own is clearer.
    sources.sort(key=lambda step: step.name not in user.lines[0].symbols())
    source = sources[0] if sources else Step(_sentences.recurring_number(), "k", [computed])

    # Each stage of a plan can have an i of its own, so these become i1, i2 and so on.
    name = source.name
    namesakes = [step for step in steps if step.name.rstrip("0123456789") == name]
    if any(step.lines[-1] != computed for step in namesakes):
        numbered = [step for step in namesakes if step.name != name]
        name += str(len(numbered) + 1)

    named = source._replace(name=name)
    if source in main_steps:
        main_steps[main_steps.index(source)] = named
    elif sources and user_steps is detail_steps:
        detail_steps[detail_steps.index(source)] = named
    else:
        if sources:
            detail_steps.remove(source)
        user_steps.insert(user_steps.index(user) + 1, named)
    return name


def _uses(step: Step, computed: Computed) -> bool:
    return any(computed in line.computed_numbers() for line in step.lines[:-1])
