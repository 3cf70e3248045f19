"""Everything below the answer card, from the one result."""

from typing import NamedTuple

from ..exports.data import MAX_CSV_ROWS
from ..exports.workbook import MAX_WORKBOOK_ROWS
from ..finance.projection import unrounded
from ..service import Calculation, canonical
from ..words.assumptions import assumptions
from ..words.labels import Labels, labels_for, row_period
from ..working.checks import checks_for
from ..working.keystrokes import Keystrokes
from ..working.spreadsheet import Formula
from ..working.steps import Working, working_of
from .chart import Chart, growth_chart
from .facts import Fact, facts_of
from .summary import Summary
from .table import Table, table_of
from .what_if import Alternatives, alternatives_to


class ResultPage(NamedTuple):
    query: str
    yearly_query: str
    summary: Summary
    by_period: bool
    period: str
    in_periods: bool
    lacks_start: bool
    labels: Labels
    chart: Chart
    facts: list[Fact]
    assumptions: dict[str, str]
    working: Working
    formula: Formula
    keystrokes: Keystrokes
    alternatives: list[Alternatives]
    table: Table
    fits_csv: bool
    fits_workbook: bool

    def as_text(self, link: str) -> str:
        """For “Copy results”."""
        figures = [f"{part.label}: {part.amount}" for bar in self.summary.bars for part in bar.segments]
        figures += [f"{fact.label}: {fact.value}" for fact in self.facts]
        answer = self.summary.answer
        timeline = [f"{it.when} {it.balance} {it.then}" for it in self.summary.milestones]
        sections = (
            [
                *filter(None, [self.summary.name]),
                answer.headline,
                answer.sentence,
                *timeline,
                *self.summary.asides,
            ],
            ["Key figures", *figures],
            ["Assumptions", *(f"{label}: {text}" for label, text in self.assumptions.items())],
            [link],
        )
        return "\n\n".join("\n".join(lines) for lines in sections)


def result_page(calculation: Calculation, summary: Summary) -> ResultPage:
    result, schedule = calculation.result, calculation.schedule
    labels = labels_for(result)
    exact = unrounded(result)
    formula, keystrokes = checks_for(result, exact)
    return ResultPage(
        query=calculation.query,
        yearly_query=canonical(result) if calculation.by_period else calculation.query,
        summary=summary,
        by_period=calculation.by_period,
        period=row_period(result.plan),
        in_periods=result.plan.in_periods,
        lacks_start=labels.is_debt
        and not (result.plan.start or result.plan.in_periods or result.future_value),
        labels=labels,
        chart=growth_chart(result, schedule, labels),
        facts=facts_of(result, labels),
        assumptions=assumptions(result.plan),
        working=working_of(result, exact, labels),
        formula=formula,
        keystrokes=keystrokes,
        alternatives=alternatives_to(result, labels),
        table=table_of(result, schedule, labels, calculation.page),
        fits_csv=schedule.length <= MAX_CSV_ROWS,
        fits_workbook=schedule.length <= MAX_WORKBOOK_ROWS,
    )
