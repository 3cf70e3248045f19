"""The search's findings in words, for the page that explains another tool's figure."""

from decimal import Decimal
from typing import NamedTuple

from ..explain.figures import Figure
from ..explain.implied import Implied
from ..explain.report import Finding, Line, Report
from ..finance.plan import Plan
from ..inputs.quoted import Quoted, Unit
from ..words.figures import Writer

_LIKELY = 6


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
    advice: str
    implied: list[Implied]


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


def explanation_of(report: Report, plan: Plan, quoted: Quoted | None, typed: str) -> Explanation:
    write = Writer(plan)
    # Pages show what is owed or taken out as a positive amount.
    way = -1 if report.ours < 0 else 1

    def row(line: Line) -> Row:
        difference = way * line.difference
        sign = "+" if difference > 0 else ""
        value, change = (_written(it, report.answer, write) for it in (way * line.answer, difference))
        return Row(line.name, line.assumption, line.query, value, sign + change)

    others: dict[str, list[Row]] = {}
    for line in report.lines[_LIKELY:]:
        others.setdefault(line.topic, []).append(row(line))
    return Explanation(
        "amount owed" if report.answer is Figure.BALANCE and way < 0 else report.answer.value.name,
        _written(abs(report.ours), report.answer, write),
        _verdict(report, quoted, typed.strip(), write) if quoted else None,
        list(map(row, report.lines[:_LIKELY])),
        others,
    )


def _written(value: Decimal, figure: Figure, write: Writer) -> str:
    match figure.value.unit:
        case Unit.MONEY:
            return write.rounding(value)
        case Unit.PERCENT:
            return write.percent(value / 100, 4)
        case Unit.YEARS:
            return write.counted(value, write.plan.unit, 4)
    return write.number(value, 4)


def _verdict(report: Report, quoted: Quoted, typed: str, write: Writer) -> Verdict:
    def cause(finding: Finding) -> Cause:
        title = " + ".join(finding.names)
        value = _written(finding.value, finding.figure, write)
        return Cause(title, finding.reasons, finding.figure.value.name, value, finding.query)

    found = next(iter(report.findings), report.nearest)
    if found and found.figure.value.unit is Unit.MONEY and typed[-1:].isdigit() and not quoted.is_rough:
        typed = write.money(quoted.value)
    if not report.findings:
        advice = "Check that both tools have the same amounts, rate and term."
        if write.plan.pv < 0:
            advice += (
                " A lender may also add fees or insurance, or charge for the days before the first period."
            )
        if not (nearest := report.nearest):
            return Verdict(f"{typed} is no figure of this plan", False, [], advice, report.implied)
        gap = _written(abs(abs(nearest.value) - abs(quoted.value)), nearest.figure, write)
        whose = "the nearest explanation" if nearest.names else f"our {nearest.figure.value.name}"
        return Verdict(f"{typed} is {gap} from {whose}", False, [cause(nearest)], advice, report.implied)
    best, causes = report.findings[0], list(map(cause, report.findings))
    if not best.names:
        lead = "We agree: that is our {} too" if best.is_sure else "Our own {} fits, at that precision"
        return Verdict(lead.format(best.figure.value.name), True, causes, "", [])
    if best.is_sure:
        return Verdict(f"This accounts for {typed}", True, causes, "", [])
    is_money = best.figure.value.unit is Unit.MONEY
    if is_money and quoted.step <= Decimal(1).scaleb(-write.plan.places):
        advice = "Chance could have given this match. A second figure from the same tool would settle it."
    else:
        more = "its cents" if is_money and write.plan.places else "more digits"
        advice = (
            f"At this precision, chance could have given the match. Type the figure with {more} to be sure."
        )
    return Verdict("This could be it", False, causes, advice, report.implied)
