"""The Report, which holds everything that is said about one result, and the parts that it is made of.

The parts come first, roughly in the order in which a page shows them.
"""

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

_MAX_NOTES_BESIDE_ANSWER = 2

WORKED_OUT = "Worked out"  # stands in `Report.inputs` for the input that is solved for


class Section(StrEnum):
    """A section of the page in which a note can stand."""

    ANSWER = "answer"
    CHART = "chart"
    SCHEDULE = "schedule"


class Note(NamedTuple):
    """A sentence that the person might act on. It may have a link that opens another plan."""

    text: str
    action: str = ""  # the link's text
    query: str = ""  # the query string of the plan that the link opens
    section: Section = Section.ANSWER
    calculator: str = ""  # the name of another calculator, if the link opens that one
    guide_anchor: str = ""  # the id of a heading in the guide, if the link opens that


class Chance(NamedTuple):
    """How often a plan works when returns go up and down."""

    words: str  # in short, such as "works in about 5 in 10 markets"
    sentence: str
    tenths: int  # how many markets in 10, for drawing
    is_safe: bool  # whether that is often enough for the answer to be shown as good news
    safer_plans: Sequence[Note] = ()  # each links to a plan that would be safe


class Answer(NamedTuple):
    """The answer to the plan's question, at the top of the result."""

    label: str
    figure: str
    sentence: str  # restates the plan and its result
    is_warning: bool = False
    remedies: Sequence[Note] = ()  # each links to a plan that works
    chance: Chance | None = None

    @property
    def headline(self) -> str:
        """The label and figure on one line."""
        return f"{self.label}: {self.figure}"


class BarPart(NamedTuple):
    """An amount that is to become one segment of a bar."""

    role: str  # picks its colour in the stylesheet
    label: str
    amount: Decimal


class Segment(NamedTuple):
    """One segment of a bar, ready to show."""

    role: str  # picks its colour in the stylesheet
    label: str
    amount: str
    share: Decimal  # of the whole bar, in percent


class Bar(NamedTuple):
    """A horizontal bar that splits a total into its parts."""

    title: str
    segments: list[Segment]


class Series(NamedTuple):
    """One line, area or set of columns in a chart."""

    role: str  # picks its look, in `render.chart` and in the stylesheet
    name: str
    times: list[float]  # from the start, in years or in the plan's own periods
    amounts: Sequence[Decimal]


class Axis(NamedTuple):
    """A chart's time axis, which may count in years, in shorter periods or in the person's age."""

    name: str  # of its unit, such as `year`, `month` or `age`
    scale: int = 1  # the axis's units in one of the plan's: 12 for months
    origin: float = 0  # the axis's value at the start of the plan, such as the person's age then
    is_age: bool = False

    def value_at(self, time: float) -> float:
        """Return the axis's value at a time that is counted from the start of the plan."""
        return self.origin + time * self.scale


class Chart(NamedTuple):
    """Amounts over time."""

    series: list[Series]
    axis: Axis
    description: str  # a sentence for those who cannot see the chart
    marks: Sequence[tuple[float, str]] = ()  # the time and label of each vertical line

    @property
    def balance(self) -> Series:
        """The series of the plan's balance, which stands for the plan in a comparison."""
        return next(series for series in self.series if series.role.startswith("balance"))


class FinalBalance(NamedTuple):
    """Where a plan's line on a chart ends, in words. It has either a duration or an age."""

    amount: str
    duration: str = ""
    age: str = ""


class Fact(NamedTuple):
    """A key figure that stands beside the chart."""

    label: str
    text: str
    remark: str = ""
    key: str = ""  # by which `Report.text_for` finds it, whatever the label says


class Measure(NamedTuple):
    """A figure that a comparison sets beside the same figure of other plans."""

    label: str
    text: str
    value: Decimal | Fraction | None = None  # money or a length of time, where it can be subtracted
    matters: bool = True  # a comparison shows the row only if it matters to at least one plan
    key: str = ""  # by which the guide and a comparison's verdict find it, whatever the label says
    # For an amount that recurs: how many times a year it is paid, and the word for that period.
    per_year: int = 0
    period: str = ""
    varies: bool = False  # whether it is only the first of amounts that differ
    is_whole: bool = False  # whether the page shows the amount, and any difference, in whole units


def build_money_measure(
    formatter: Formatter, label: str, amount: Decimal | None, *, matters: bool = True, key: str = ""
) -> Measure:
    """Return the measure for an amount of money. Its text is empty if the plan has no such amount."""
    text = "" if amount is None else formatter.rounded_money(amount)
    return Measure(label, text, amount, matters, key)


class Gap(NamedTuple):
    """How one plan's measure differs from the first plan's, ready for a comparison's verdict."""

    text: str  # empty if the plan has no such figure, although the first has
    first_text: str  # likewise
    size: str = ""  # the difference, without its sign; empty if the two cannot be subtracted
    is_more: bool = False
    sign: int = 0  # 1 if neither value is negative, −1 if neither is positive, and otherwise 0
    period: str = ""  # of an amount that recurs
    varies: bool = False  # whether either plan's amount changes later, so that the gap holds only at first


class TableRow(NamedTuple):
    """One row of the schedule."""

    number: int  # counted from 1
    amounts: Sequence[Decimal]  # one for each of the schedule's headings
    date: str = ""
    mark: str = ""  # a few words on what happens in this row
    name: str = ""  # shown in place of the number, under the schedule's `name_heading`


class Schedule(NamedTuple):
    """The table of a plan over time. Rows are built on request, since there may be hundreds of thousands."""

    unit: str  # what one row covers, such as `year` or `month`
    period: str  # what a row covers in the schedule by period; empty if there is only one schedule
    length: int  # the number of rows
    headings: list[str]  # of the columns of amounts
    rows: Callable[[int, int], list[TableRow]]  # returns the rows from one number to another, inclusive
    totals: Sequence[Decimal | None]  # None for a column that does not add up, such as a balance
    dates_heading: str  # the heading that says what the rows' dates mark; empty if they have none
    csv: Callable[[], Iterable[Sequence[object]]]  # returns the CSV's header, and then every row
    is_yearly: bool  # whether each row covers one year
    has_opening_column: bool  # whether the first amount is the balance at which the row opens
    ends_with_part_row: bool = False  # whether the last row covers less time than the others
    name_heading: str = ""  # the first column's heading, where rows have names


class Alternative(NamedTuple):
    """A row of a what-if table: a plan that differs from the person's in one thing."""

    name: str
    query: str  # the query string that opens it
    cells: list[str]


class WhatIf(NamedTuple):
    """A table of alternative plans and their results."""

    headings: list[str]
    rows: list[Alternative]
    title: str = ""  # a table that has one starts folded under it


class Report(ABC):
    """Everything that is said about one result. Each calculator has a subclass.

    A part is built the first time that it is read, so a route pays only for what it shows. The notes are
    built at once, because they read the form as it was typed, before it is prepared for display.
    """

    def __init__(
        self, *, query: str, name: str, formatter: Formatter, ending: Ending, notes: list[Note]
    ) -> None:
        self.query = query  # the plan's canonical query string, with the yearly schedule
        self.name = name  # what the person calls the plan; may be empty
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
        """The charts, starting with that of the balance."""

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

    @property
    def balance_chart(self) -> Chart:
        """The chart from which a comparison takes the plan's balance."""
        return self.charts[0]

    @property
    def final_balance(self) -> FinalBalance:
        """The end of the plan's line, for the description of a comparison's chart."""
        amount = self.balance_chart.balance.amounts[-1]
        return FinalBalance(self.formatter.money(amount), duration=self.formatter.duration(self.ending.time))

    @property
    def events_to_list(self) -> list[str]:
        """The events to list under the chart, which are none if the notes by the answer give them all."""
        said = " ".join(note.text for note in self.notes_in(Section.ANSWER))
        return [] if all(event in said for event in self.events) else self.events

    @abstractmethod
    def describe_gaps(self, name: str, first_name: str, gaps: dict[str, Gap]) -> str:
        """Return a comparison's verdict on this plan, from the gaps between its measures and the first's."""

    def text_for(self, key: str) -> str:
        """Return the text of the fact or measure that has this key."""
        for fact in self.facts:
            if fact.key == key:
                return fact.text
        return next(measure.text for measure in self.measures if measure.key == key)

    def notes_in(self, section: str) -> list[Note]:
        """Return the notes to show in a section. Those that do not fit by the answer go under the chart."""
        own_notes = [note for note in self.notes if note.section == section]
        if section == Section.ANSWER:
            return own_notes[:_MAX_NOTES_BESIDE_ANSWER]
        if section == Section.CHART:
            answer_notes = [note for note in self.notes if note.section is Section.ANSWER]
            return answer_notes[_MAX_NOTES_BESIDE_ANSWER:] + own_notes
        return own_notes


def build_bar(title: str, parts: Sequence[BarPart], formatter: Formatter) -> Bar:
    """Return a bar with a segment for each part that is not zero.

    Each share is the difference between two rounded running totals, so the shares add up to exactly 100.
    """
    total = sum(part.amount for part in parts)
    running_amount = ZERO
    previous_percent = ZERO
    segments = []
    for part in parts:
        if not part.amount:
            continue
        running_amount += part.amount
        running_percent = rounded(running_amount * 100 / total, 1)
        share = running_percent - previous_percent
        segments.append(Segment(part.role, part.label, formatter.money(part.amount), share))
        previous_percent = running_percent
    return Bar(title, segments)


def build_balanced_bars(flows: Sequence[BarPart], formatter: Formatter) -> list[Bar]:
    """Return bars for where money comes from and where it goes, from signed amounts that sum to zero.

    Positive amounts are sources and negative ones are uses. A side with only one part needs no bar of its
    own, and becomes the title of the other side's bar.
    """
    sources = [part for part in flows if part.amount > 0]
    uses = [part._replace(amount=-part.amount) for part in flows if part.amount < 0]
    if not sources:
        return []
    total_text = formatter.money(sum((part.amount for part in sources), ZERO))
    if len(uses) == 1:
        # The closing balance needs no title, because the answer has just given it.
        title = "" if uses[0].role == "end" else f"{uses[0].label}: {total_text}"
        return [build_bar(title, sources, formatter)]
    if len(sources) == 1:
        return [build_bar(f"{sources[0].label}: {total_text}", uses, formatter)]
    return [
        build_bar(f"Where it comes from: {total_text}", sources, formatter),
        build_bar("Where it goes", uses, formatter),
    ]
