"""Several plans side by side.

A comparison is built from the plans' reports alone, so it works for any calculator and uses the same
words as that calculator's page. Plans are known by the letters `a` to `d`, as in the link.
"""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ..finance.arithmetic import as_decimal, rounded
from .formatting import Formatter
from .report import WORKED_OUT, Axis, Chart, Gap, Measure, Report
from .sentences import Sentences

_MISSING = "—"
_MIN_AMOUNT_WITHOUT_CENTS = 100  # in a verdict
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
    verdicts: list[str]  # a sentence for each later plan that can be set against the first
    differences: Rows  # the inputs that are not the same in every plan
    shared: dict[str, str]  # the inputs that are the same, by label
    outcomes: Rows  # the results
    chart: Chart
    incomparable: list[str]  # the letters of plans in another currency or unit of time than the first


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
        verdicts=_build_verdicts(comparable, names),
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
        if len(set(texts)) > 1:
            differences[label] = [Entry(text) for text in texts]
        elif texts[0] != WORKED_OUT:
            # An unknown that every plan solves for is an outcome, and need not be the same.
            shared[label] = texts[0]
    return differences, shared


def _compare_outcomes(reports: list[Report]) -> Rows:
    """Return a row for each measure that matters to any plan, with each plan's change from the first."""
    rows: Rows = {}
    # Every report of one calculator lists the same measures in the same order.
    for measures in zip(*(report.measures for report in reports), strict=True):
        if not any(measure.matters for measure in measures):
            continue
        rows[measures[0].label] = _build_entries(reports, measures)
    return rows


def _build_entries(reports: list[Report], measures: Sequence[Measure]) -> list[Entry]:
    """Return one row of outcomes. Amounts that fall due at different frequencies are subtracted monthly."""
    is_mixed = _have_mixed_frequencies(measures)
    values = _comparable_values(measures)
    entries = []
    for index, (report, measure) in enumerate(zip(reports, measures, strict=True)):
        change = ""
        if index > 0 and _have_same_units(report, reports[0]):
            value = _round(values[index], measure, report)
            first_value = _round(values[0], measure, report)
            change = report.formatter.difference(value, first_value, is_whole=measure.is_whole)
        if is_mixed:
            entries.append(Entry(f"{measure.text} a {measure.period}", f"{change} a month" if change else ""))
        else:
            entries.append(Entry(measure.text or _MISSING, change, measure.value))
    return entries


def _have_mixed_frequencies(measures: Sequence[Measure]) -> bool:
    return len({measure.per_year for measure in measures}) > 1


def _comparable_values(measures: Sequence[Measure]) -> list[Decimal | Fraction | None]:
    """Return the measures' values, as amounts a month if they recur at different frequencies."""
    if not _have_mixed_frequencies(measures):
        return [measure.value for measure in measures]
    return [None if measure.value is None else measure.value * measure.per_year / 12 for measure in measures]


def _round(value: Decimal | Fraction | None, measure: Measure, report: Report) -> Decimal | Fraction | None:
    """Return an amount rounded as its measure is shown, and any other value as it is."""
    places = 0 if measure.is_whole else report.formatter.places
    return rounded(value, places) if isinstance(value, Decimal) else value


def _build_verdicts(reports: dict[str, Report], names: dict[str, str]) -> list[str]:
    """Return a sentence for each plan after the first, on how it differs from the first."""
    first_letter, *later_letters = reports
    verdicts = []
    for letter in later_letters:
        report = reports[letter]
        gaps = {}
        for first_measure, measure in zip(reports[first_letter].measures, report.measures, strict=True):
            if measure.key and (gap := _find_gap(first_measure, measure, report)):
                gaps[measure.key] = gap
        verdicts.append(report.describe_gaps(names[letter], names[first_letter], gaps))
    return verdicts


def _find_gap(first: Measure, measure: Measure, report: Report) -> Gap | None:
    """Return how a measure differs from the first plan's, or None if it does not."""
    first_value, value = (_round(value, measure, report) for value in _comparable_values([first, measure]))
    if first_value is None and value is None:
        # These are words, or a figure such as a rate that is not subtracted.
        return None if measure.text == first.text else Gap(measure.text, first.text)
    if value is None:
        return Gap("", first.text)
    if first_value is None:
        return Gap(measure.text, "")
    if value == first_value:
        return None

    sign = 0
    if min(value, first_value) >= 0:
        sign = 1
    elif max(value, first_value) <= 0:
        sign = -1
    return Gap(
        text=measure.text,
        first_text=first.text,
        size=_format_size(
            Fraction(value) - Fraction(first_value), isinstance(value, Decimal), report.formatter
        ),
        is_more=value > first_value,
        sign=sign,
        period="month" if _have_mixed_frequencies([first, measure]) else measure.period,
        varies=first.varies or measure.varies,
    )


def _format_size(difference: Fraction, is_money: bool, formatter: Formatter) -> str:
    """Return a difference in money or in time, without its sign. A large amount loses its cents."""
    if not is_money:
        return formatter.duration(abs(difference))
    amount = as_decimal(abs(difference))
    return formatter.brief_money(amount if amount < _MIN_AMOUNT_WITHOUT_CENTS else rounded(amount, 0))


def _build_chart(reports: dict[str, Report], names: dict[str, str]) -> Chart:
    """Return a chart of each plan's balance: by age if every plan has an age, or else from the start."""
    is_by_age = all(report.balance_chart.axis.is_age for report in reports.values())
    series = []
    endings = []
    for letter, report in reports.items():
        chart = report.balance_chart
        balance = chart.balance
        times = [chart.axis.value_at(time) for time in balance.times] if is_by_age else balance.times
        series.append(balance._replace(role=letter, name=names[letter], times=times))
        endings.append((names[letter], report.final_balance))

    first_report = next(iter(reports.values()))
    axis = Axis("age", is_age=True) if is_by_age else Axis(first_report.formatter.unit)
    description = _sentences.compared_chart(first_report.balance_chart.balance.name, endings)
    return Chart(series, axis, description)
