"""The search's findings, for the page and for JSON."""

from decimal import Decimal
from typing import NamedTuple

from ..finance.arithmetic import rounded
from ..finance.plan import MAX_RATE, Solve
from ..finance.projection import Result
from ..inputs.link import query_of
from ..words.figures import Writer
from .search import Match, Search, Trial

SOLVED_AMOUNTS = {Solve.PV: "starting amount", Solve.PMT: "payment", Solve.AMOUNT: "amount"}

_OURS = "This is our own figure, to the precision you typed."
_SIGN = "The sign is reversed: tools differ on whether money paid out or owed is shown as negative."


class Line(NamedTuple):
    name: str
    assumption: str
    value: Decimal
    difference: Decimal
    solved_amount: Decimal | None
    query: str  # empty where our form cannot express the convention


class Finding(NamedTuple):
    value: Decimal
    figure: str  # which figure of the plan matched
    reasons: list[str]
    query: str
    is_ours: bool


class Report(NamedTuple):
    topics: dict[str, list[Line]]
    findings: list[Finding]
    other: str  # the user's figure, if they gave one
    solved_amount: str


def report_on(result: Result, other: Decimal | None) -> Report:
    plan, search = result.plan, Search(result)
    topics: dict[str, list[Line]] = {}
    for trial in search.alone():
        (topic, name, assumption, *_), (exact, solved) = trial.conventions[0], trial.figures
        value = rounded(exact, plan.places)
        amount = None if solved is None else rounded(solved, plan.places)
        line = Line(name, assumption, value, value - result.future_value, amount, _query(trial, Solve.FV))
        topics.setdefault(topic, []).append(line)
    findings = [] if other is None else [_finding(match, result) for match in search.matches(other)]
    typed = "" if other is None else Writer(plan).money(other)
    return Report(topics, findings, typed, SOLVED_AMOUNTS.get(plan.solve, ""))


def _finding(match: Match, result: Result) -> Finding:
    conventions, solve = match.trial.conventions, result.plan.solve
    reasons = [convention.assumption for convention in conventions] or [_OURS]
    return Finding(
        match.value,
        SOLVED_AMOUNTS[solve] if match.is_solved_amount else "future value",
        [*reasons, _SIGN] if match.sign_reversed else reasons,
        _query(match.trial, solve if match.is_solved_amount else Solve.FV) if conventions else "",
        not conventions,
    )


def _query(trial: Trial, solve: Solve) -> str:
    plan = trial.variant.plan
    if not trial.variant.is_ours or not -1 < plan.rate <= MAX_RATE:
        return ""
    return query_of((plan if solve is plan.solve else plan.as_run())._replace(spread=None))


def report_json(report: Report, result: Result, path: str) -> dict[str, object]:
    def link(query: str) -> str | None:
        return f"{path}?{query}" if query else None

    return {
        "future_value": f"{result.future_value:f}",
        "matches": [
            {"value": f"{found.value:f}", "reasons": found.reasons, "link": link(found.query)}
            for found in report.findings
        ],
        "conventions": [
            {
                "name": line.name,
                "reason": line.assumption,
                "value": f"{line.value:f}",
                "difference": f"{line.difference:f}",
                "link": link(line.query),
            }
            for lines in report.topics.values()
            for line in lines
        ],
    }
