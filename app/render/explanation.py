"""The search's findings with their figures written out, for the page that explains another tool's."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from ..explain.findings import Finding, Findings
from ..explain.subject import Figure
from ..finance.arithmetic import rounded, unit
from ..inputs.quoted import Quoted, Unit
from ..report.figures import Writer
from ..report.wording import Wording

_say = Wording("sections/explaining.txt")
_NEAR = Decimal("0.02")  # of the quoted figure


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
    rounds_apart: bool = False  # whether that plan leaves out their way of rounding
    other_words: str = ""
    guesses: tuple[str, ...] = ()
    near_miss: Cause | None = None
    others: Sequence[Cause] = ()


class Row(NamedTuple):
    name: str
    reason: str
    query: str
    value: str
    difference: str


class Table(NamedTuple):
    figure: str
    ours: str
    rows: list[Row]


class Explanation(NamedTuple):
    figure: str
    verdict: Verdict | None
    tables: list[Table]


def explanation_of(findings: Findings, write: Writer, quoted: Quoted | None, typed: str) -> Explanation:
    figures = dict.fromkeys([findings.answer, *(line.figure for line in findings.lines)])
    tables = [table for figure in figures if (table := _table(figure, findings, write)).rows]
    verdict = _verdict(findings, quoted, typed.strip(), write) if quoted else None
    return Explanation(findings.answer.name, verdict, tables)


def _written(value: Decimal, figure: Figure, write: Writer, *, in_months: bool = True) -> str:
    match figure.unit:
        case Unit.MONEY:
            return write.rounding(value)
        case Unit.PERCENT:
            return write.percent(value / 100, 4)
        case Unit.YEARS if (
            in_months and write.unit == "year" and value > 0 and not rounded(12 * value, 9) % 1
        ):
            return write.duration(Fraction(round(12 * value), 12))
        case Unit.YEARS:
            return write.counted(value, write.unit, 3)
    return write.number(value, 4)


def _table(figure: Figure, findings: Findings, write: Writer) -> Table:
    # Pages show what is owed or taken out as a positive amount.
    ours, way = abs(findings.ours[figure]), -1 if findings.ours[figure] < 0 else 1
    rows = [
        Row(
            line.name,
            line.reason,
            line.query,
            _written(way * line.value, figure, write),
            ("+" if gap > 0 else "−") + _written(abs(gap), figure, write),
        )
        for line in findings.lines
        if line.figure is figure and (gap := way * line.value - ours)
    ]
    return Table(figure.name, _written(ours, figure, write), rows)


def _cause(finding: Finding, write: Writer) -> Cause:
    return Cause(
        finding.reasons, finding.figure.name, _written(finding.value, finding.figure, write), finding.query
    )


def _verdict(findings: Findings, quoted: Quoted, typed: str, write: Writer) -> Verdict:
    if not (best := next(iter(findings.matches), findings.nearest)):
        return Verdict(_say.no_match(), _say.no_such_figure(typed), advice=_say.check_the_inputs())
    figure, is_money = best.figure, best.figure.unit is Unit.MONEY
    if is_money and typed[-1:].isdigit() and not quoted.is_rough:
        typed = write.money(quoted.value)
    written = partial(_written, figure=figure, write=write, in_months=quoted.unit is Unit.YEARS)
    figures = [(_say.their(figure.name), typed)]
    if (ours := findings.ours.get(figure.recount_of or figure)) is not None:
        figures.append((_say.our(figure.name), written(abs(ours))))
    if not findings.matches:
        return _unmatched(best, quoted, typed, write)._replace(figures=figures)
    if best.causes and (theirs := written(best.value)) != typed and not best.is_loose:
        figures.append((_say.their_way(), theirs))
    others = [_cause(it, write) for it in findings.matches[1:]]
    return _matched(best, quoted, write.places)._replace(figures=figures, others=others)


def _unmatched(nearest: Finding, quoted: Quoted, typed: str, write: Writer) -> Verdict:
    gap = abs(abs(nearest.value) - abs(quoted.value))
    verdict = Verdict(_say.no_match(), _say.nothing_gives(typed), advice=_say.check_the_inputs())
    if gap > _NEAR * abs(quoted.value):
        return verdict
    miss, written = _cause(nearest, write), _written(gap, nearest.figure, write)
    if nearest.causes:
        return verdict._replace(
            near_miss=miss._replace(reasons=[*nearest.causes, _say.misses_by(miss.value, written)])
        )
    reasons = [it for it in nearest.remarks if it != _say.ours()]
    return verdict._replace(heading=_say.near_ours(typed, written, miss.figure), reasons=reasons)


def _matched(best: Finding, quoted: Quoted, places: int) -> Verdict:
    if not best.causes and (best.is_loose or not best.remarks):
        agrees = _say.we_agree if best.is_likely else _say.may_agree if best.is_loose else _say.ours_fits
        return Verdict("", agrees(best.figure.name), is_settled=not best.is_loose)
    is_money = best.figure.unit is Unit.MONEY
    if best.is_likely or best.guesses:
        label = _say.the_cause() if best.is_sure else _say.likely_cause()
        advice = _say.give_the_dates() if best.guesses else ""
    elif is_money and quoted.step <= unit(places):
        label, advice = _say.possible_cause(), _say.needs_a_second_figure()
    else:
        label, advice = _say.possible_cause(), _say.needs_digits(is_money and places)
    heading, *reasons = [*best.causes, *best.remarks]
    return Verdict(
        label,
        heading,
        is_settled=best.is_likely,
        reasons=reasons,
        advice=advice,
        query=best.query or best.rough_query,
        rounds_apart=bool(best.rough_query),
        other_words=best.other_words,
        guesses=best.guesses,
    )
