"""Several plans side by side.

A comparison is built from the plans' reports alone, so it works for any calculator and uses the same
words as that calculator's page. Plans are known by the letters `a` to `d`, as in the link.
"""

from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from .report import Axis, Chart, Report
from .sentences import Sentences

_MISSING = "—"
_sentences = Sentences("sections/sentences.txt")


class Entry(NamedTuple):
    """One plan's cell in a row of the comparison."""

    text: str
    change: str = ""  # the difference from the first plan, if there is one to show
    value: Decimal | Fraction | None = None  # the amount or length of time behind the text


# A table: for each row's label, one entry for each plan.
Rows = dict[str, list[Entry]]


class Comparison(NamedTuple):
    """Everything that the comparison page and workbook show. Plans are in the order of their letters."""

    reports: dict[str, Report]  # by letter
    names: dict[str, str]  # by letter
    differences: Rows  # the inputs that are not the same in every plan
    shared: dict[str, str]  # the inputs that are the same, by label
    outcomes: Rows  # the results
    chart: Chart
    incomparable: list[
        str
    ]  # the letters of plans whose currency or unit of time differs from the first plan's


def build_comparison(reports: dict[str, Report]) -> Comparison:
    """Return the comparison of these reports, which are keyed by letter. The first is the baseline."""
    all_reports = list(reports.values())
    names = _name_plans(reports)
    differences, shared = _compare_inputs(all_reports)
    comparable = {
        letter: report for letter, report in reports.items() if _have_same_units(report, all_reports[0])
    }
    return Comparison(
        reports=reports,
        names=names,
        differences=differences,
        shared=shared,
        outcomes=_compare_outcomes(all_reports),
        chart=_build_chart(comparable, names),
        incomparable=[letter for letter in reports if letter not in comparable],
    )


def _name_plans(reports: dict[str, Report]) -> dict[str, str]:
    """Return a name for each plan. Its letter is used when it has no name, or shares one with another."""
    typed_names = [report.name for report in reports.values()]
    names = {}
    for letter, report in reports.items():
        if not report.name:
            names[letter] = f"Plan {letter.upper()}"
        elif typed_names.count(report.name) > 1:
            names[letter] = f"{report.name} ({letter.upper()})"
        else:
            names[letter] = report.name
    return names


def _have_same_units(report: Report, other: Report) -> bool:
    """Return whether two plans share a currency and a unit of time, so that their figures can be compared."""
    return (
        report.formatter.currency == other.formatter.currency
        and report.formatter.unit == other.formatter.unit
    )


def _compare_inputs(reports: list[Report]) -> tuple[Rows, dict[str, str]]:
    """Return the inputs that differ between the plans, and those that all of them share."""
    labels = dict.fromkeys(label for report in reports for label in report.inputs)
    differences: Rows = {}
    shared = {}
    for label in labels:
        texts = [report.inputs.get(label, _MISSING) for report in reports]
        if len(set(texts)) == 1:
            shared[label] = texts[0]
        else:
            differences[label] = [Entry(text) for text in texts]
    return differences, shared


def _compare_outcomes(reports: list[Report]) -> Rows:
    """Return a row for each measure that matters to any plan, with each plan's change from the first."""
    first_report = reports[0]
    rows: Rows = {}
    # Every report of one calculator lists the same measures in the same order.
    for measures in zip(*(report.measures for report in reports), strict=True):
        if not any(measure.matters for measure in measures):
            continue
        first_measure = measures[0]
        entries = []
        for report, measure in zip(reports, measures, strict=True):
            change = ""
            if report is not first_report and _have_same_units(report, first_report):
                change = report.formatter.difference(measure.value, first_measure.value)
            entries.append(Entry(measure.text or _MISSING, change, measure.value))
        rows[first_measure.label] = entries
    return rows


def _build_chart(reports: dict[str, Report], names: dict[str, str]) -> Chart:
    """Return a chart of each plan's balance: by age if every plan has an age, or else from the start."""
    is_by_age = all(report.charts[0].axis.is_age for report in reports.values())
    series = []
    endings = []
    for letter, report in reports.items():
        chart = report.charts[0]
        balance = chart.balance
        times = [chart.axis.value_at(time) for time in balance.times] if is_by_age else balance.times
        series.append(balance._replace(role=letter, name=names[letter], times=times))
        final_amount = report.formatter.money(balance.amounts[-1])
        duration = report.formatter.duration(report.ending.time)
        endings.append((names[letter], final_amount, duration))

    first_report = next(iter(reports.values()))
    axis = Axis("age", is_age=True) if is_by_age else Axis(first_report.formatter.unit)
    description = _sentences.compared_chart(first_report.charts[0].balance.name, endings)
    return Chart(series, axis, description)
