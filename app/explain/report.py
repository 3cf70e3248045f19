"""The search's findings, for the page and for JSON."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from ..finance.arithmetic import ZERO, precise, rounded
from ..finance.outcome import Outcome, answered
from ..finance.plan import Plan, Solve
from ..finance.projection import Result
from ..finance.running import longest_term
from ..inputs.link import query_of
from ..inputs.quoted import Quoted, Unit
from .figures import Figure, Figures, answer_of, figures_of_ours
from .implied import Implied, implied_by
from .matching import Match, Matcher, is_a_hair_from
from .model import plan_of
from .rounding import AS_A_LENDER
from .search import Search, Trial

_SPARE_DIGITS, _FEWEST_DIGITS = 18, 28
_OURS = "This is our own figure, to the precision you typed."
_HAIR = "A difference this small comes from rounding, or from counting the days of the calendar."
_SIGN = "The sign is reversed: tools differ on whether money paid out or owed is shown as negative."


class Line(NamedTuple):
    """One convention by itself."""

    topic: str
    name: str
    assumption: str
    balance: Decimal
    answer: Decimal
    difference: Decimal  # of the answer from ours
    query: str  # empty where our form cannot express the convention
    balance_query: str


class Finding(NamedTuple):
    value: Decimal  # with the sign that was typed
    figure: Figure
    names: list[str]  # none for our own figure
    reasons: list[str]
    query: str
    is_sure: bool = False


class Report(NamedTuple):
    answer: Figure
    ours: Decimal
    lines: list[Line]  # the likeliest first
    findings: list[Finding]
    nearest: Finding | None
    implied: list[Implied]


def shown(value: Decimal, figure: Figure, plan: Plan) -> Decimal:
    return rounded(value, plan.places if figure.value.unit is Unit.MONEY else 16)


def report_on(result: Result, quoted: Quoted | None) -> Report:
    outcome = _asked(result)
    plan, account = outcome.plan, outcome.account
    with precise(account.digits):
        ours = figures_of_ours(outcome)
    with precise(max(account.size.adjusted() + _SPARE_DIGITS, _FEWEST_DIGITS)):
        search, answer = Search(plan), answer_of(plan)
        alone = list(search.alone())
        report = Report(
            answer, shown(ours[answer], answer, plan), list(_lines(alone, plan, ours)), [], None, []
        )
        if not quoted:
            return report
        matcher = Matcher(search, search.together(), ours, quoted)
        findings = [_finding(match, plan, ours, quoted) for match in matcher.matches()]
        nearest = None if findings else _nearest([trial for _, trial in alone], matcher)
    is_settled = findings and (findings[0].is_sure or not findings[0].names)
    return report._replace(
        findings=findings, nearest=nearest, implied=[] if is_settled else implied_by(plan, quoted)
    )


def _asked(result: Result) -> Outcome:
    """When a plan stops early, its headline is a length of time, and so that is the question."""
    plan = result.plan._replace(spread=None)
    timed = (
        answered(plan._replace(solve=Solve.TIME, fv=ZERO)) if result.stop and plan.solve is Solve.FV else None
    )
    return timed or result.outcome


def _lines(alone: list[tuple[str, Trial]], plan: Plan, ours: Figures) -> Iterator[Line]:
    """Those that change the answer, without repeats within a topic."""
    answer, seen = answer_of(plan), set()
    mine = shown(ours[answer], answer, plan)
    for topic, trial in alone:
        (convention,) = trial.conventions
        value, balance = (
            trial.figures.get(convention.shows or figure) for figure in (answer, Figure.BALANCE)
        )
        if value is None or balance is None:
            continue
        value = shown(value, answer, plan)
        if rounded(value - mine, 6) and (topic, rounded(value, 6)) not in seen:
            seen.add((topic, rounded(value, 6)))
            links = ("", "") if convention.shows else (_query(trial, plan), _query(trial, plan, as_run=True))
            yield Line(
                topic,
                convention.name,
                convention.assumption,
                rounded(balance, plan.places),
                value,
                value - mine,
                *links,
            )


def _query(trial: Trial, ours: Plan, *, in_cents: bool = False, as_run: bool = False) -> str:
    plan = plan_of(trial.model, ours._replace(in_cents=in_cents, spread=None))
    if not plan or plan.term > longest_term(plan):
        return ""
    if not plan.changes:
        plan = plan._replace(stop_at_zero=plan.stops and plan.solve is Solve.TIME and not as_run)
    return query_of(plan.as_run() if as_run else plan)


def _finding(match: Match, plan: Plan, ours: Figures, quoted: Quoted) -> Finding:
    trial, figure, habit = match.trial, match.figure, match.habit
    conventions = trial.conventions if trial else ()
    names, reasons = [it.name for it in conventions], [it.assumption for it in conventions]
    if habit:
        names, reasons = [*names, "Rounding as it goes"], [*reasons, habit.assumption]
    elif figure.value.remark:
        reasons.append(figure.value.remark)
    elif trial and not conventions:
        names, reasons = (
            ["The bare formula"],
            ["It is the formula’s figure, with nothing rounded or cut short."],
        )
    if figure.value.remark and figure.value.unit is Unit.MONEY:
        names.append("The payment times their number")
    reasons = [*(reasons or [_OURS]), *filter(None, [match.display])]
    if quoted.value < 0 < ours.get(figure, ZERO):
        reasons.append(_SIGN)
    query = ""
    if trial and names and habit in (None, AS_A_LENDER):
        as_run = figure is Figure.BALANCE and plan.solve is not Solve.FV
        query = _query(trial, plan, in_cents=bool(habit), as_run=as_run)
    value = shown(-match.value if quoted.value < 0 else match.value, figure, plan)
    return Finding(value, figure, names, reasons, query, match.is_sure)


def _nearest(alone: list[Trial], matcher: Matcher) -> Finding | None:
    """Of single conventions only: among thousands of combinations, one is always near."""
    size, ours = matcher.size, matcher.ours
    candidates = [(None, ours), *((trial, trial.figures) for trial in alone)]
    matches = [
        Match(trial, figure, abs(value), 0)
        for trial, figures in candidates
        for figure, value in figures.items()
        if matcher.weights.get(figure, 0) > 0.05
    ]
    hairs = [it for it in matches if not it.trial and is_a_hair_from(size, it.value, matcher.quoted.step)]
    if not matches:
        return None
    # A figure that is seldom quoted has to come that much nearer.
    best = min(
        hairs or matches,
        key=lambda it: (
            rounded(abs(it.value - size), 8) / Decimal(matcher.weights[it.figure]),
            bool(it.trial),
        ),
    )
    finding = _finding(best, matcher.plan, ours, matcher.quoted)
    return (
        finding if best.trial else finding._replace(reasons=[_HAIR] if hairs else ["This is our own figure."])
    )


def report_json(report: Report, result: Result, path: str) -> dict[str, object]:
    def link(query: str) -> str | None:
        return f"{path}?{query}" if query else None

    def found(finding: Finding) -> dict[str, object]:
        return {
            "value": f"{finding.value:f}",
            "figure": finding.figure.value.key,
            "reasons": finding.reasons,
            "sure": finding.is_sure,
            "link": link(finding.query),
        }

    return {
        "future_value": f"{result.future_value:f}",
        "matches": list(map(found, report.findings)),
        "nearest": found(report.nearest) if report.nearest else None,
        "conventions": [
            {
                "name": line.name,
                "reason": line.assumption,
                "value": f"{line.balance:f}",
                "difference": f"{line.balance - result.future_value:f}",
                "answer": f"{line.answer:f}",
                "link": link(line.balance_query),
            }
            for line in report.lines
        ],
    }
