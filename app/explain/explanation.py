"""The search's findings with their figures written out, for the page that explains another tool's."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from ..finance.arithmetic import rounded, smallest_unit
from ..report.formatting import Formatter
from ..report.sentences import Sentences
from .problem import Figure, QuotedFigure, Unit
from .search import Finding, Findings

_sentences = Sentences("sections/explaining.txt")
_MOST_ROWS = 20
# A near miss is within this share of the quoted figure, and leaves at most this share of its gap from ours.
_NEAR, _LEFT_UNEXPLAINED = Decimal("0.01"), Decimal("0.2")


class Cause(NamedTuple):
    reasons: list[str]
    figure: str  # which of the plan's figures it takes the number for
    value: str
    query: str


class Verdict(NamedTuple):
    label: str  # how far to trust the heading
    heading: str
    is_settled: bool = False
    reasons: Sequence[str] = ()  # besides the heading
    figures: Sequence[tuple[str, str]] = ()  # theirs, ours and, if it is not theirs, ours worked their way
    advice: str = ""
    query: str = ""
    about_the_button: str = ""
    other_words: str = ""
    guesses: tuple[str, ...] = ()
    names_a_figure: bool = False  # in a heading that is no match
    near_miss: Cause | None = None
    others: Sequence[Cause] = ()


class ConventionRow(NamedTuple):
    name: str
    reason: str
    query: str
    value: str
    difference: str


class ConventionTable(NamedTuple):
    figure: str
    ours: str
    rows: list[ConventionRow]


class Explanation(NamedTuple):
    figure: str
    verdict: Verdict | None
    tables: list[ConventionTable]


def build_explanation(
    findings: Findings, formatter: Formatter, quoted: QuotedFigure | None, typed: str
) -> Explanation:
    figures = dict.fromkeys([findings.answer, *(line.figure for line in findings.lines)])
    tables = [table for figure in figures if (table := _table(figure, findings, formatter)).rows]
    verdict = _verdict(findings, quoted, typed.strip(), formatter) if quoted else None
    return Explanation(findings.answer.name, verdict, tables)


def _written(value: Decimal, figure: Figure, formatter: Formatter, *, in_months: bool = False) -> str:
    match figure.unit:
        case Unit.MONEY:
            return formatter.rounded_money(value)
        case Unit.PERCENT:
            return formatter.percent(value / 100, 4)
        case Unit.YEARS if (
            in_months and formatter.unit == "year" and value > 0 and not rounded(12 * value, 9) % 1
        ):
            return formatter.duration(Fraction(round(12 * value), 12))
        case Unit.YEARS:
            return formatter.count_of(value, formatter.unit, 2)
    return formatter.number(value, 4)


def _table(figure: Figure, findings: Findings, formatter: Formatter) -> ConventionTable:
    """Pages show what is owed or taken out as a positive amount, so one of the other sign is left out."""
    ours, way = abs(findings.ours[figure]), -1 if findings.ours[figure] < 0 else 1
    rows = [
        ConventionRow(
            line.name,
            line.reason,
            line.query,
            _written(way * line.value, figure, formatter),
            ("+" if gap > 0 else "−") + _written(abs(gap), figure, formatter),
        )
        for line in findings.lines
        if line.figure is figure
        and way * line.value >= 0
        and rounded(gap := way * line.value - ours, _places(figure))
    ]
    return ConventionTable(figure.name, _written(ours, figure, formatter), rows[:_MOST_ROWS])


def _places(figure: Figure) -> int:
    return 2 if figure.unit is Unit.YEARS else 4


def _cause(finding: Finding, formatter: Formatter) -> Cause:
    return Cause(
        finding.reasons,
        finding.figure.name,
        _written(finding.value, finding.figure, formatter),
        finding.query,
    )


def _verdict(findings: Findings, quoted: QuotedFigure, typed: str, formatter: Formatter) -> Verdict:
    if not (best := next(iter(findings.matches), findings.nearest)):
        return Verdict(
            _sentences.no_match(), _sentences.no_such_figure(typed), advice=_sentences.check_the_inputs()
        )
    figure, size, answer = best.figure, abs(quoted.value), findings.answer
    if figure.unit is Unit.MONEY and typed[-1:].isdigit() and not quoted.is_rough:
        typed = formatter.money(quoted.value)
    if findings.matches:
        verdict = _matched(best, quoted, typed, formatter.places)
        verdict = verdict._replace(others=[_cause(it, formatter) for it in findings.matches[1:]])
    else:
        verdict = _unmatched(best, findings.ours.get(figure), quoted, typed, formatter)
        # With nothing to say otherwise, it is the figure that the page asked for.
        is_answer = figure.unit is answer.unit and size / 2 < abs(findings.ours[answer]) < size * 2
        figure = answer if is_answer and (best.causes or not verdict.names_a_figure) else figure
    in_months = quoted.unit is Unit.YEARS or quoted.step >= 1
    written = partial(_written, figure=figure, formatter=formatter, in_months=in_months)
    figures = [(_sentences.their(figure.name), typed)]
    if (ours := findings.ours.get(figure.recount_of or figure)) is not None:
        figures.append((_sentences.our(figure.name), written(abs(ours))))
    if findings.matches and best.causes and not best.guesses and written(best.value) != typed:
        figures.append((_sentences.their_way(), written(best.value)))
    return verdict._replace(figures=figures)


def _unmatched(
    nearest: Finding, ours: Decimal | None, quoted: QuotedFigure, typed: str, formatter: Formatter
) -> Verdict:
    size = abs(quoted.value)
    gap, miss = abs(abs(nearest.value) - size), _cause(nearest, formatter)
    written = _written(gap, nearest.figure, formatter)
    verdict = Verdict(
        _sentences.no_match(), _sentences.nothing_gives(typed), advice=_sentences.check_the_inputs()
    )
    if gap > _NEAR * size:
        return verdict
    if not nearest.causes:
        reasons = [it for it in nearest.remarks if it != _sentences.ours()]
        heading = _sentences.near_ours(typed, written, miss.figure)
        return verdict._replace(heading=heading, reasons=reasons, names_a_figure=True)
    if ours is not None and gap > _LEFT_UNEXPLAINED * abs(abs(ours) - size):
        return verdict
    sentence = _sentences.misses_by(miss.figure, miss.value, written)
    return verdict._replace(near_miss=miss._replace(reasons=[sentence, *nearest.causes]))


def _matched(best: Finding, quoted: QuotedFigure, typed: str, places: int) -> Verdict:
    if not best.causes and (best.is_loose or not best.remarks):
        agrees = (
            _sentences.we_agree
            if best.is_likely
            else _sentences.may_agree
            if best.is_loose
            else _sentences.ours_fits
        )
        return Verdict("", agrees(best.figure.name, typed), is_settled=not best.is_loose)
    is_money = best.figure.unit is Unit.MONEY
    has_cents = is_money and quoted.step <= smallest_unit(places)
    if best.is_likely:
        label, advice = _sentences.the_cause() if best.is_sure else _sentences.likely_cause(), ""
    elif best.guesses:
        label, advice = (
            _sentences.likely_cause() if has_cents else _sentences.possible_cause(),
            _sentences.give_the_dates(),
        )
    elif has_cents:
        label, advice = _sentences.possible_cause(), _sentences.needs_a_second_figure()
    else:
        label, advice = _sentences.possible_cause(), _sentences.needs_digits(is_money and places)
    heading, *reasons = [*best.causes[:1], *map(_sentences.also, best.causes[1:]), *best.remarks]
    query = best.query or best.rough_query
    return Verdict(
        label,
        heading,
        is_settled=best.is_likely,
        reasons=reasons,
        advice=advice,
        query=query,
        about_the_button=_about_the_button(best),
        other_words=best.other_words,
        guesses=best.guesses,
    )


def _about_the_button(best: Finding) -> str:
    if best.rough_query:
        return _sentences.rounds_apart()
    return _sentences.no_button() if best.causes and not (best.query or best.guesses) else ""


# Part.


def findings_json(findings: Findings, page: str) -> dict[str, object]:
    figure, ours = findings.listed

    def link(query: str) -> str | None:
        return f"{page}?{query}" if query else None

    def found(finding: Finding, reasons: list[str]) -> dict[str, object]:
        return {
            "value": f"{finding.value:f}",
            "figure": finding.figure.key,
            "reasons": reasons,
            "sure": finding.is_sure,
            "link": link(finding.query),
        }

    return {
        figure.key: f"{ours:f}",
        "matches": [found(it, it.reasons) for it in findings.matches],
        "nearest": found(it, [*it.causes, *it.remarks]) if (it := findings.nearest) else None,
        "conventions": [
            {
                "name": line.name,
                "reason": line.reason,
                "figure": line.figure.key,
                "value": f"{line.listed:f}",
                "difference": f"{line.listed_difference:f}",
                "answer": f"{line.value:f}",
                "link": link(line.listed_query),
            }
            for line in findings.lines
        ],
    }
