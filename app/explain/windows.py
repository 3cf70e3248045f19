"""The true figures that a tool would show as the quoted one."""

from decimal import Decimal
from typing import NamedTuple

from ..finance.arithmetic import ONE, rounded, unit
from ..inputs.quoted import Quoted, Unit
from ..report.wording import Wording

_say = Wording("sections/explaining.txt")
_NOISE = Decimal("1e-9")


class Window(NamedTuple):
    low: Decimal
    high: Decimal
    weight: float
    reason: str = ""  # how the tool shows it, if not plainly rounded
    is_guess: bool = False  # whether it takes the figure for rougher than it was typed

    def holds(self, size: Decimal) -> bool:
        # Noise must not tip a figure that is exactly on the edge.
        return self.low <= size + _NOISE / 2 < self.high


def windows_for(quoted: Quoted, places: int) -> list[Window]:
    size, step = abs(quoted.value), quoted.step
    steps = {step: 1.0}
    if step < 1 and size == size.to_integral_value():
        steps[ONE] = 0.1
    if step < unit(places) and quoted.unit in (Unit.MONEY, None) and size > 1000:
        steps[unit(places)] = 0.3
    windows = []
    for width, weight in steps.items():
        shown = rounded(size, -width.adjusted()) if width != step else size
        whole = _say.shows_noughts() if width == 1 != step else ""
        windows += [
            Window(shown - width / 2, shown + width / 2, 0.75 * weight, whole),
            Window(shown, shown + width, 0.12 * weight, _say.cuts_off()),
            Window(shown - width + _NOISE, shown + _NOISE, 0.13 * weight, _say.rounds_up()),
        ]
    # Noughts at the end may only hold the place.
    coarse = step * 10 if step >= 1 else None
    while coarse and size and not size % coarse and size >= coarse * (1 if quoted.is_rough else 10):
        ends = size - coarse / 2, size + coarse / 2
        windows.append(
            Window(*ends, 1.0) if quoted.is_rough else Window(*ends, 0.1, _say.round_number(), True)
        )
        coarse *= 10
    return windows
