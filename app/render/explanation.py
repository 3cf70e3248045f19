"""The search's findings with their figures written out, for the page that explains another tool's."""

from decimal import Decimal
from typing import NamedTuple

from ..explain.findings import Finding, Findings, Line
from ..explain.subject import Figure
from ..finance.arithmetic import unit
from ..inputs.quoted import Quoted, Unit
from ..report.figures import Writer
from ..report.wording import Wording

_LIKELY = 6
_say = Wording("sections/explaining.txt")


class Cause(NamedTuple):
    title: str
    reasons: list[str]
    figure: str  # which of the plan's figures it takes the number for
    value: str
    query: str


class Verdict(NamedTuple):
    heading: str
    is_settled: bool
    causes: list[Cause]
    advice: str = ""


class Row(NamedTuple):
    name: str
    assumption: str
    query: str
    value: str
    difference: str


class Explanation(NamedTuple):
    figure: str
    ours: str
    verdict: Verdict | None
    likely: list[Row]
    others: dict[str, list[Row]]  # by topic


def explanation_of(findings: Findings, write: Writer, quoted: Quoted | None, typed: str) -> Explanation:
    # Pages show what is owed or taken out as a positive amount.
    way, answer = -1 if findings.ours < 0 else 1, findings.answer

    def row(line: Line) -> Row:
        value, change = (_written(way * it, answer, write) for it in (line.answer, line.difference))
        return Row(line.name, line.assumption, line.query, value, "+" * (way * line.difference > 0) + change)

    others: dict[str, list[Row]] = {}
    for line in findings.lines[_LIKELY:]:
        others.setdefault(line.topic, []).append(row(line))
    verdict = _verdict(findings, quoted, typed.strip(), write) if quoted else None
    ours = _written(abs(findings.ours), answer, write)
    return Explanation(answer.name, ours, verdict, list(map(row, findings.lines[:_LIKELY])), others)


def _written(value: Decimal, figure: Figure, write: Writer) -> str:
    match figure.unit:
        case Unit.MONEY:
            return write.rounding(value)
        case Unit.PERCENT:
            return write.percent(value / 100, 4)
        case Unit.YEARS:
            return write.counted(value, write.unit, 4)
    return write.number(value, 4)


def _verdict(findings: Findings, quoted: Quoted, typed: str, write: Writer) -> Verdict:
    def cause(it: Finding) -> Cause:
        value = _written(it.value, it.figure, write)
        return Cause(" + ".join(it.names), it.reasons, it.figure.name, value, it.query)

    if not (best := next(iter(findings.matches), findings.nearest)):
        return Verdict(_say.no_such_figure(typed), False, [], _say.check_the_inputs())
    is_money, name = best.figure.unit is Unit.MONEY, best.figure.name
    if is_money and typed[-1:].isdigit() and not quoted.is_rough:
        typed = write.money(quoted.value)
    if not findings.matches:
        gap = _written(abs(abs(best.value) - abs(quoted.value)), best.figure, write)
        heading = _say.near_a_cause(typed, gap) if best.names else _say.near_ours(typed, gap, name)
        return Verdict(heading, False, [cause(best)], _say.check_the_inputs())
    causes = list(map(cause, findings.matches))
    if not best.names:
        return Verdict(_say.we_agree(name) if best.is_sure else _say.ours_fits(name), True, causes)
    if best.is_sure:
        return Verdict(_say.accounted_for(typed), True, causes)
    if is_money and quoted.step <= unit(write.places):
        return Verdict(_say.could_be(), False, causes, _say.needs_a_second_figure())
    return Verdict(_say.could_be(), False, causes, _say.needs_digits(is_money and write.places))
