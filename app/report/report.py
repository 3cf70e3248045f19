"""One plan's result, ready to show."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from ..finance.arithmetic import ZERO, rounded
from ..finance.ending import Ending
from .formatting import Formatter

# What a chart shows.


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
    is_age: bool = False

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


# A total and its parts, as a bar.


class BarPart(NamedTuple):
    role: str  # picks its colour
    label: str
    amount: Decimal


class Segment(NamedTuple):
    role: str
    label: str
    amount: str
    share: Decimal  # in percent


class Bar(NamedTuple):
    title: str
    segments: list[Segment]


def build_bar(title: str, parts: Sequence[BarPart], formatter: Formatter) -> Bar:
    """Shares are differences of rounded running totals, so that they make 100. Parts of 0 are left out."""
    total, running, shown, segments = sum(part.amount for part in parts), ZERO, ZERO, []
    for role, label, amount in parts:
        if amount:
            running += amount
            share = rounded(running * 100 / total, 1) - shown
            shown += share
            segments.append(Segment(role, label, formatter.money(amount), share))
    return Bar(title, segments)


def balanced_bars(flows: Sequence[BarPart], formatter: Formatter) -> list[Bar]:
    """For signed amounts that sum to zero: what comes in, and where it goes. One part alone needs no bar."""
    coming = [part for part in flows if part.amount > 0]
    going = [part._replace(amount=-part.amount) for part in flows if part.amount < 0]
    if not coming:
        return []
    total = formatter.money(sum((part.amount for part in coming), ZERO))
    if len(going) == 1:
        # Where that is the closing balance, the answer has just given it.
        return [build_bar("" if going[0].role == "end" else f"{going[0].label}: {total}", coming, formatter)]
    if len(coming) == 1:
        return [build_bar(f"{coming[0].label}: {total}", going, formatter)]
    return [
        build_bar(f"Where it comes from: {total}", coming, formatter),
        build_bar("Where it goes", going, formatter),
    ]


_MOST_LINES = 2


class Section(StrEnum):
    ANSWER = "answer"
    CHART = "chart"
    SCHEDULE = "schedule"


class Note(NamedTuple):
    """A sentence that the person might act on. It may offer another plan."""

    text: str
    action: str = ""
    query: str = ""  # of the plan that the action opens
    section: Section = Section.ANSWER
    page: str = ""  # the path of another calculator, if the plan opens there


class Answer(NamedTuple):
    label: str
    figure: str
    sentence: str
    is_warning: bool = False
    remedies: Sequence[Note] = ()  # each a plan that works, or why there is none of its kind

    @property
    def headline(self) -> str:
        return f"{self.label}: {self.figure}"


class Fact(NamedTuple):
    label: str
    text: str
    remark: str = ""
    key: str = ""  # by which the guide finds it, whatever the label says


class Measure(NamedTuple):
    """A figure for a comparison, which shows it if it matters to any of the plans."""

    label: str
    text: str
    value: Decimal | Fraction | None = None  # money or a length of time, where it can be subtracted
    matters: bool = True
    key: str = ""  # by which the guide finds it, whatever the label says


class TableRow(NamedTuple):
    number: int
    amounts: Sequence[Decimal]
    date: str = ""
    mark: str = ""  # what happens in this row
    name: str = ""  # shown in place of the number, under the schedule's `named_by`


class Schedule(NamedTuple):
    """Rows are made only when asked for, since there may be hundreds of thousands."""

    unit: str  # what one row covers
    period: str  # what a row by period covers; empty if there is only one schedule
    length: int
    headings: list[str]
    rows: Callable[[int, int], list[TableRow]]  # from the first number to the last
    totals: Sequence[Decimal]
    dates: str  # what a row's date is that of; empty if there are none
    csv: Callable[[], Iterable[Sequence[object]]]  # the header, and then every row
    is_yearly: bool  # whether each row covers one year
    has_opening_column: bool  # whether the first amount is the balance at which the row opens
    ends_with_part_row: bool = False
    name_heading: str = ""  # the first column's heading, where rows have names


class Alternative(NamedTuple):
    name: str
    query: str
    cells: list[str]


class WhatIf(NamedTuple):
    """A table of plans that each differ in one thing. One with a title is folded."""

    headings: list[str]
    rows: list[Alternative]
    title: str = ""


class Report(ABC):
    """Everything that is said about one result. Each calculator has a subclass.

    A part is built the first time that it is read, so a route pays only for what it shows. The notes are
    built at once, because they read the form as it was typed, before it is prepared for display.
    """

    def __init__(
        self, *, query: str, name: str, formatter: Formatter, ending: Ending, notes: list[Note]
    ) -> None:
        self.query = query  # canonical, and for the yearly schedule
        self.name = name
        self.formatter = formatter
        self.ending = ending
        self.notes = notes  # the most pressing first

    @cached_property
    @abstractmethod
    def answer(self) -> Answer:
        """The headline figure, and the sentence that restates the plan."""

    @cached_property
    @abstractmethod
    def bars(self) -> list[Bar]:
        """The bars that split the answer into its parts."""

    @cached_property
    @abstractmethod
    def charts(self) -> list[Chart]:
        """The charts. A comparison draws the balance from the first."""

    @cached_property
    @abstractmethod
    def facts(self) -> list[Fact]:
        """The key figures that stand beside the chart."""

    @cached_property
    @abstractmethod
    def events(self) -> list[str]:
        """A sentence for each thing that changes on the way, in order."""

    @cached_property
    @abstractmethod
    def schedule(self) -> Schedule:
        """The schedule, by year or by period as the link asks."""

    @cached_property
    @abstractmethod
    def inputs(self) -> dict[str, str]:
        """Each input in words, under its label, for print and for a comparison."""

    @cached_property
    @abstractmethod
    def measures(self) -> list[Measure]:
        """The figures that a comparison sets side by side."""

    @cached_property
    @abstractmethod
    def json_figures(self) -> dict[str, object]:
        """The figures of `result.json`. Their keys are permanent."""

    def text_for(self, key: str) -> str:
        """Return the text of the fact or measure that has this key."""
        for fact in self.facts:
            if fact.key == key:
                return fact.text
        return next(measure.text for measure in self.measures if measure.key == key)

    def notes_in(self, section: str) -> list[Note]:
        """The answer has room for two, and the rest of its notes go under the chart."""
        lines = [note for note in self.notes if note.section is Section.ANSWER]
        if section == Section.ANSWER:
            return lines[:_MOST_LINES]
        own = [note for note in self.notes if note.section == section]
        return lines[_MOST_LINES:] + own if section == Section.CHART else own
