"""What a chart shows."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple


class Series(NamedTuple):
    role: str  # picks its look, in `render.plotly_figure` and in the stylesheet
    name: str
    times: list[float]  # from the start, in years or in a plan's own periods
    amounts: Sequence[Decimal]


class Axis(NamedTuple):
    """How times are labelled: months are 12 to the year, and ages start from the person's own."""

    name: str
    scale: int = 1
    origin: float = 0

    def place(self, time: float) -> float:
        return self.origin + time * self.scale


class Chart(NamedTuple):
    series: list[Series]
    axis: Axis
    description: str
    marks: Sequence[tuple[float, str]] = ()

    @property
    def balance(self) -> Series:
        """The series that stands for the plan in a comparison."""
        return next(it for it in self.series if it.role.startswith("balance"))
