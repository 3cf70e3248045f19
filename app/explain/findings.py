"""What the search found, for the page and for JSON."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from ..finance.arithmetic import ZERO, precise, rounded
from ..inputs.quoted import Quoted, Unit
from ..report.wording import Wording
from .matching import Match, Matcher, is_a_hair_from
from .search import Search
from .subject import Figure, Implied, Subject, Trial

_say = Wording("sections/explaining.txt")


class Line(NamedTuple):
    """One convention by itself."""

    topic: str
    name: str
    assumption: str
    listed: Decimal
    answer: Decimal
    difference: Decimal  # of the answer from ours
    query: str  # empty where our form cannot express the convention
    listed_query: str


class Finding(NamedTuple):
    value: Decimal  # with the sign that was typed
    figure: Figure
    names: list[str]  # none for our own figure
    reasons: list[str]
    query: str
    is_sure: bool = False


class Findings(NamedTuple):
    answer: Figure
    ours: Decimal
    lines: list[Line]  # the likeliest first
    matches: list[Finding]
    nearest: Finding | None
    implied: list[Implied]


def findings_on(subject: Subject[Any], quoted: Quoted | None) -> Findings:
    answer = subject.answer
    with precise(subject.digits):
        search = Search(subject)
        alone = list(search.alone())
        ours = _shown(subject.ours[answer], answer, subject)
        findings = Findings(answer, ours, list(_lines(alone, subject, ours)), [], None, [])
        if not quoted:
            return findings
        matcher = Matcher(subject, search.together(), quoted)
        matches = [_finding(match, subject, quoted) for match in matcher.matches()]
        nearest = None if matches else _nearest([trial for _, trial in alone], matcher)
    is_settled = matches and (matches[0].is_sure or not matches[0].names)
    implied = subject.implied(quoted) if subject.implied and not is_settled else []
    return findings._replace(matches=matches, nearest=nearest, implied=implied)


def _shown(value: Decimal, figure: Figure, subject: Subject[Any]) -> Decimal:
    return rounded(value, subject.places if figure.unit is Unit.MONEY else 16)


def _lines(alone: list[tuple[str, Trial[Any]]], subject: Subject[Any], ours: Decimal) -> Iterator[Line]:
    """Those that change the answer, without repeats within a topic."""
    figures, seen = (subject.answer, subject.listed[0]), set()
    for topic, trial in alone:
        (convention,) = trial.conventions
        answer, listed = (trial.figures.get(convention.shows or figure) for figure in figures)
        if answer is None or listed is None:
            continue
        answer, listed = _shown(answer, figures[0], subject), _shown(listed, figures[1], subject)
        if rounded(answer - ours, 6) and (topic, rounded(answer, 6)) not in seen:
            seen.add((topic, rounded(answer, 6)))
            links = ("" if convention.shows else subject.query_of(trial.model, it, False) for it in figures)
            yield Line(topic, convention.name, convention.assumption, listed, answer, answer - ours, *links)


def _finding(match: Match, subject: Subject[Any], quoted: Quoted) -> Finding:
    trial, figure, habit = match.trial, match.figure, match.habit
    conventions = trial.conventions if trial else ()
    names, reasons = [it.name for it in conventions], [it.assumption for it in conventions]
    if habit:
        names, reasons = [*names, "Rounding as it goes"], [*reasons, habit.assumption]
    elif figure.remark:
        reasons.append(figure.remark)
    elif trial and not conventions:
        names, reasons = ["The bare formula"], [_say.bare_formula()]
    if figure.cause:
        names.append(figure.cause)
    reasons = [*(reasons or [_say.ours_as_typed()]), *filter(None, [match.display])]
    if quoted.value < 0 < subject.ours.get(figure, ZERO):
        reasons.append(_say.sign_reversed())
    has_link = names and (not habit or habit.is_ours)
    query = subject.query_of(trial.model, figure, bool(habit)) if trial and has_link else ""
    value = _shown(-match.value if quoted.value < 0 else match.value, figure, subject)
    return Finding(value, figure, names, reasons, query, match.is_sure)


def _nearest(alone: list[Trial[Any]], matcher: Matcher) -> Finding | None:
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
    finding = _finding(best, matcher.subject, matcher.quoted)
    return finding if best.trial else finding._replace(reasons=[_say.a_hair() if hairs else _say.ours()])
