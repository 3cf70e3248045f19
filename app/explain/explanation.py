"""Turn a search's findings into the text of `templates/explain.html`, or into JSON."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ..finance.arithmetic import rounded, smallest_unit
from ..report.formatting import Formatter
from ..report.sentences import Sentences
from .problem import Figure, QuotedFigure, Unit
from .search import Finding, Findings

_sentences = Sentences("sections/explaining.txt")

_MAX_TABLE_ROWS = 20
# The decimal places to which figures other than money are shown.
_YEARS_PLACES = 2
_OTHER_PLACES = 4
# A near miss is shown only if it is within this share of the quoted figure…
_MAX_MISS_SHARE = Decimal("0.01")
# …and leaves at most this share of the gap between that figure and ours unexplained.
_MAX_UNEXPLAINED_SHARE = Decimal("0.2")


class Cause(NamedTuple):
    """An explanation that is shown below the main one."""

    reasons: list[str]
    figure: str  # the name of the figure that it takes the typed number to be
    value: str
    query: str  # of a plan that gives that value, or empty


class Verdict(NamedTuple):
    """The card at the top of the page, which says what accounts for the typed figure."""

    label: str  # how far to trust the heading, such as "The likely cause"
    heading: str
    is_settled: bool = False  # whether there is no need to look further
    reasons: Sequence[str] = ()  # the sentences that follow the heading
    figures: Sequence[tuple[str, str]] = ()  # labels and values: theirs, ours, and ours worked their way
    advice: str = ""  # what to try next
    query: str = ""  # for the button that opens the plan worked their way
    button_note: str = ""  # why that button is missing, or will not give every digit
    equivalent_cause: str = ""  # another cause of exactly the same value
    guessed_fields: tuple[str, ...] = ()  # the form fields that the user could fill in to confirm the cause
    names_our_figure: bool = False  # whether the heading, with no match, says which of our figures is near
    near_miss: Cause | None = None
    others: Sequence[Cause] = ()  # further explanations that also fit


class ConventionRow(NamedTuple):
    """One convention, and the value that it gives."""

    name: str
    reason: str
    query: str
    value: str
    difference: str  # from our value, with a sign


class ConventionTable(NamedTuple):
    """The conventions that change one figure."""

    figure: str
    ours: str  # our value of the figure
    rows: list[ConventionRow]


class Explanation(NamedTuple):
    """Everything that the page shows of a search."""

    figure: str  # the name of the plan's answer
    verdict: Verdict | None  # None until a figure is typed
    tables: list[ConventionTable]


def build_explanation(
    findings: Findings, formatter: Formatter, quoted: QuotedFigure | None, typed: str
) -> Explanation:
    """Return the findings as text for the page. `typed` is the quoted figure as the user typed it."""
    figures = dict.fromkeys([findings.answer, *(effect.figure for effect in findings.effects)])
    tables = [_build_table(figure, findings, formatter) for figure in figures]
    verdict = _build_verdict(findings, quoted, typed.strip(), formatter) if quoted else None
    return Explanation(findings.answer.name, verdict, [table for table in tables if table.rows])


def build_findings_json(findings: Findings, page: str) -> dict[str, object]:
    """Return the body of `/explain.json`. Its links lead to the calculator at the path `page`."""

    def build_link(query: str) -> str | None:
        return f"{page}?{query}" if query else None

    def describe(finding: Finding, reasons: list[str]) -> dict[str, object]:
        return {
            "value": f"{finding.value:f}",
            "figure": finding.figure.key,
            "reasons": reasons,
            "sure": finding.is_sure,
            "link": build_link(finding.query),
        }

    figure, our_value = findings.json_figure
    nearest = findings.nearest
    return {
        figure.key: f"{our_value:f}",
        "matches": [describe(match, match.reasons) for match in findings.matches],
        "nearest": describe(nearest, [*nearest.causes, *nearest.remarks]) if nearest else None,
        "conventions": [
            {
                "name": effect.name,
                "reason": effect.reason,
                "figure": effect.figure.key,
                "value": f"{effect.json_value:f}",
                "difference": f"{effect.json_difference:f}",
                "answer": f"{effect.value:f}",
                "link": build_link(effect.json_query),
            }
            for effect in findings.effects
        ],
    }


def _format_value(value: Decimal, figure: Figure, formatter: Formatter, *, in_months: bool = False) -> str:
    """Return `value` in the figure's unit. `in_months` allows years and months, where those are exact."""
    match figure.unit:
        case Unit.MONEY:
            return formatter.rounded_money(value)
        case Unit.PERCENT:
            return formatter.percent(value / 100, _OTHER_PLACES)
        case Unit.YEARS:
            if in_months and formatter.unit == "year" and value > 0 and _is_whole_months(value):
                return formatter.duration(Fraction(round(12 * value), 12))
            return formatter.count_of(value, formatter.unit, _YEARS_PLACES)
        case Unit.COUNT:
            return formatter.number(value, _OTHER_PLACES)


def _format_gap(gap: Decimal, figure: Figure, formatter: Formatter) -> str:
    """Return the difference between two values of `figure`. Between two rates, it is in points."""
    if figure.unit is Unit.PERCENT:
        return formatter.points(gap / 100, _OTHER_PLACES)
    return _format_value(gap, figure, formatter)


def _as_shown(value: Decimal, figure: Figure) -> Decimal:
    """Return a rate with its sign, and any other figure without."""
    return value if figure.unit is Unit.PERCENT else abs(value)


def _is_whole_months(years: Decimal) -> bool:
    return rounded(12 * years, 9) % 1 == 0


def _build_table(figure: Figure, findings: Findings, formatter: Formatter) -> ConventionTable:
    """Return the table of the conventions that visibly change `figure`.

    Pages show a debt or a withdrawal as a positive amount, so an amount of the opposite sign to ours would
    mislead, and is left out. A rate keeps its sign.
    """
    our_value = findings.our_figures[figure]
    shown_ours = _as_shown(our_value, figure)
    sign = 1 if shown_ours == our_value else -1
    places = _YEARS_PLACES if figure.unit is Unit.YEARS else _OTHER_PLACES
    rows = []
    for effect in findings.effects:
        if effect.figure is not figure:
            continue
        shown = sign * effect.value
        gap = shown - shown_ours
        if shown != _as_shown(shown, figure) or rounded(gap, places) == 0:
            continue
        value = _format_value(shown, figure, formatter)
        difference = ("+" if gap > 0 else "−") + _format_gap(abs(gap), figure, formatter)
        rows.append(ConventionRow(effect.name, effect.reason, effect.query, value, difference))
    ours = _format_value(shown_ours, figure, formatter)
    return ConventionTable(figure.name, ours, rows[:_MAX_TABLE_ROWS])


def _build_cause(finding: Finding, formatter: Formatter) -> Cause:
    value = _format_value(finding.value, finding.figure, formatter)
    return Cause(finding.reasons, finding.figure.name, value, finding.query)


def _build_verdict(findings: Findings, quoted: QuotedFigure, typed: str, formatter: Formatter) -> Verdict:
    best = findings.matches[0] if findings.matches else findings.nearest
    if not best:
        heading = _sentences.no_such_figure(typed)
        return Verdict(_sentences.no_match(), heading, advice=_sentences.check_the_inputs())

    figure = best.figure
    # A plain number is shown as money. "301k" or "about 5000" stays as it was typed.
    if figure.unit is Unit.MONEY and typed[-1:].isdigit() and not quoted.is_approximate:
        typed = formatter.money(quoted.value)

    if findings.matches:
        others = [_build_cause(match, formatter) for match in findings.matches[1:] if not match.needs_leeway]
        verdict = _describe_match(best, quoted, typed, formatter.places)._replace(others=others)
    else:
        verdict = _describe_miss(best, findings.our_figures.get(figure), quoted, typed, formatter)
        # With nothing to say otherwise, the number is taken to be the figure that the page asked for.
        if not verdict.names_our_figure and _resembles_answer(figure, quoted, findings):
            figure = findings.answer

    in_months = quoted.unit is Unit.YEARS or quoted.step >= 1
    figures = [(_sentences.their_figure(figure.name), typed)]
    our_value = findings.our_figures.get(figure.base)
    if our_value is not None:
        ours = _format_value(_as_shown(our_value, figure), figure, formatter, in_months=in_months)
        figures.append((_sentences.our_figure(figure.name), ours))
    if findings.matches and best.causes:
        worked_their_way = _format_value(best.value, figure, formatter, in_months=in_months)
        if worked_their_way != typed:
            figures.append((_sentences.their_way(), worked_their_way))
    return verdict._replace(figures=figures)


def _resembles_answer(figure: Figure, quoted: QuotedFigure, findings: Findings) -> bool:
    """Return whether the plan's answer has the unit of `figure`, and is within a factor of 2 of `quoted`."""
    size = abs(quoted.value)
    our_answer = abs(findings.our_figures[findings.answer])
    return figure.unit is findings.answer.unit and size / 2 < our_answer < size * 2


def _describe_miss(
    nearest: Finding, our_value: Decimal | None, quoted: QuotedFigure, typed: str, formatter: Formatter
) -> Verdict:
    """Return the verdict when nothing matches. It mentions `nearest` only if that comes close enough."""
    verdict = Verdict(
        _sentences.no_match(), _sentences.nothing_gives(typed), advice=_sentences.check_the_inputs()
    )
    size = abs(quoted.value)
    gap = abs(nearest.value - quoted.value)
    if gap > _MAX_MISS_SHARE * size:
        return verdict

    gap_text = _format_gap(gap, nearest.figure, formatter)
    if not nearest.causes:
        return verdict._replace(
            heading=_sentences.near_ours(typed, gap_text, nearest.figure.name),
            reasons=nearest.remarks if nearest.is_tiny_difference else [],
            names_our_figure=True,
        )
    if our_value is not None and gap > _MAX_UNEXPLAINED_SHARE * abs(abs(our_value) - size):
        return verdict
    cause = _build_cause(nearest, formatter)
    introduction = _sentences.misses_by(cause.figure, cause.value, gap_text)
    reasons = [introduction, *nearest.causes]
    if nearest.guessed_fields:
        reasons.append(_sentences.give_the_dates(is_only_near=True))
    return verdict._replace(near_miss=cause._replace(reasons=reasons))


def _describe_match(best: Finding, quoted: QuotedFigure, typed: str, places: int) -> Verdict:
    """Return the verdict for the best match. Its first sentence is the heading."""
    if not best.causes and (best.is_loose or not best.remarks):
        return Verdict(label="", heading=_describe_agreement(best, typed), is_settled=not best.is_loose)

    label, advice = _describe_confidence(best, quoted, places)
    further_causes = [_sentences.also(cause) for cause in best.causes[1:]]
    heading, *reasons = [*best.causes[:1], *further_causes, *best.remarks]
    return Verdict(
        label,
        heading,
        is_settled=best.is_likely,
        reasons=reasons,
        advice=advice,
        query=best.query or best.approximate_query,
        button_note=_describe_button(best),
        equivalent_cause=best.equivalent_cause,
        guessed_fields=best.guessed_fields,
    )


def _describe_agreement(best: Finding, typed: str) -> str:
    """Return the heading for a match that is simply our own figure."""
    if best.is_likely:
        return _sentences.we_agree(best.figure.name)
    if best.is_loose:
        return _sentences.may_agree(best.figure.name)
    return _sentences.ours_fits(best.figure.name, typed)


def _describe_confidence(best: Finding, quoted: QuotedFigure, places: int) -> tuple[str, str]:
    """Return the label that says how far to trust a match, and advice on how to confirm it."""
    if best.is_sure:
        return _sentences.the_cause(), ""
    if best.is_likely:
        return _sentences.likely_cause(), ""
    if best.guessed_fields:
        return _sentences.possible_cause(), _sentences.give_the_dates(best.needs_leeway)
    is_money = best.figure.unit is Unit.MONEY
    if is_money and quoted.step <= smallest_unit(places):
        return _sentences.possible_cause(), _sentences.needs_a_second_figure()
    return _sentences.possible_cause(), _sentences.needs_digits(could_have_cents=is_money and places > 0)


def _describe_button(best: Finding) -> str:
    """Return a note if the button that applies the cause is inexact or missing, and otherwise ""."""
    if best.approximate_query:
        return _sentences.rounds_apart()
    if best.causes and not best.query and not best.guessed_fields:
        return _sentences.no_button()
    return ""
