"""One plan's result, ready to show."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

from ..finance.ending import Ending
from .chart import Chart
from .figures import Writer
from .split import Bar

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


class Measure(NamedTuple):
    """A figure for a comparison, which shows it if it matters to any of the plans."""

    label: str
    text: str
    value: Decimal | Fraction | None = None  # money or a length of time, where it can be subtracted
    matters: bool = True


class Row(NamedTuple):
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
    rows: Callable[[int, int], list[Row]]  # from the first number to the last
    totals: Sequence[Decimal]
    dates: str  # what a row's date is that of; empty if there are none
    csv: Callable[[], Iterable[Sequence[object]]]  # the header, and then every row
    ends_with_part_row: bool = False
    named_by: str = ""  # the first column's heading, where rows have names


class Alternative(NamedTuple):
    name: str
    query: str
    cells: list[str]


class WhatIf(NamedTuple):
    """A table of plans that each differ in one thing. One with a title is folded."""

    headings: list[str]
    rows: list[Alternative]
    title: str = ""


@dataclass(frozen=True)
class Report:
    query: str  # canonical, and for the yearly schedule
    name: str
    write: Writer
    ending: Ending
    answer: Answer
    bars: list[Bar]
    notes: list[Note]  # the most pressing first
    charts: list[Chart]
    facts: list[Fact]
    events: list[str]  # what changes on the way, in order
    schedule: Schedule
    inputs: dict[str, str]
    measures: list[Measure]
    figures: dict[str, object]  # for JSON

    def labelled(self, label: str) -> str:
        """The text of a fact, or else of a measure."""
        return ({it.label: it.text for it in self.measures} | {it.label: it.text for it in self.facts})[label]

    def notes_in(self, section: str) -> list[Note]:
        """The answer has room for two, and the rest of its notes go under the chart."""
        lines = [note for note in self.notes if note.section is Section.ANSWER]
        if section == Section.ANSWER:
            return lines[:_MOST_LINES]
        own = [note for note in self.notes if note.section == section]
        return lines[_MOST_LINES:] + own if section == Section.CHART else own
