"""Plans side by side, from their reports alone, so that a comparison uses each page's own words."""

from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from .report import Axis, Chart, Measure, Report
from .sentences import Sentences

_NONE = "—"
_sentences = Sentences("sections/sentences.txt")


class Entry(NamedTuple):
    text: str
    change: str = ""  # from the first plan
    value: Decimal | Fraction | None = None


Rows = dict[str, list[Entry]]


class Comparison(NamedTuple):
    """Each row has an entry for each plan, in the order of their letters."""

    reports: dict[str, Report]
    names: dict[str, str]
    differences: Rows  # the inputs that are not the same in every plan
    shared: dict[str, str]  # and those that are
    outcomes: Rows
    chart: Chart
    apart: list[str]  # the letters of plans in another currency or unit of time than the first


def build_comparison(reports: dict[str, Report]) -> Comparison:
    plans, names = list(reports.values()), _names(reports)
    labels = dict.fromkeys(label for report in plans for label in report.inputs)
    inputs = {label: [Entry(report.inputs.get(label, _NONE)) for report in plans] for label in labels}
    alike = {letter: report for letter, report in reports.items() if _are_alike(report, plans[0])}
    return Comparison(
        reports,
        names,
        {label: entries for label, entries in inputs.items() if len(set(entries)) > 1},
        {label: entries[0].text for label, entries in inputs.items() if len(set(entries)) == 1},
        _outcomes(plans),
        _chart(alike, names),
        [letter for letter in reports if letter not in alike],
    )


def _names(reports: dict[str, Report]) -> dict[str, str]:
    """A name that two plans share takes the letter too."""
    given = [report.name for report in reports.values()]
    names = {}
    for letter, name in zip(reports, given, strict=True):
        names[letter] = name if given.count(name) == 1 else f"{name} ({letter.upper()})"
        if not name:
            names[letter] = f"Plan {letter.upper()}"
    return names


def _are_alike(one: Report, other: Report) -> bool:
    return (one.formatter.currency, one.formatter.unit) == (other.formatter.currency, other.formatter.unit)


def _outcomes(plans: list[Report]) -> Rows:
    def entry(report: Report, measure: Measure, first: Measure) -> Entry:
        is_subtracted = report is not plans[0] and _are_alike(report, plans[0])
        change = report.formatter.difference(measure.value, first.value) if is_subtracted else ""
        return Entry(measure.text or _NONE, change, measure.value)

    return {
        row[0].label: [entry(report, measure, row[0]) for report, measure in zip(plans, row, strict=True)]
        for row in zip(*(report.measures for report in plans), strict=True)
        if any(measure.matters for measure in row)
    }


def _chart(reports: dict[str, Report], names: dict[str, str]) -> Chart:
    first = next(iter(reports.values()))
    is_by_age = all(report.charts[0].axis.is_age for report in reports.values())
    series, ends = [], []
    for letter, report in reports.items():
        chart, formatter = report.charts[0], report.formatter
        times = list(map(chart.axis.place, chart.balance.times)) if is_by_age else chart.balance.times
        series.append(chart.balance._replace(role=letter, name=names[letter], times=times))
        ends.append(
            (names[letter], formatter.money(series[-1].amounts[-1]), formatter.duration(report.ending.time))
        )
    axis = Axis("age", is_age=True) if is_by_age else Axis(first.formatter.unit)
    return Chart(series, axis, _sentences.compared_chart(first.charts[0].balance.name, ends))
