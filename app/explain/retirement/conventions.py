"""The conventions that other tools follow. To add one, add an entry to its topic's table."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from enum import StrEnum
from typing import Any

from ...finance.arithmetic import ONE, ZERO
from ...finance.retirement.plan import OLDEST, Plan, Question
from ...report.sentences import Sentences
from ..problem import Convention, assume, by_topic
from .model import Count, Phase, Prices, Rising, Rule, Timing, Tool, effective_of

_sentences = Sentences("retirement/conventions.txt")

Table = Iterator[Convention[Tool]]
Change = Callable[[Tool], Tool]


class Years(StrEnum):
    """Those that a convention applies to."""

    SAVING = "saving"
    SPENDING = "spending"
    BOTH = "both"


_PHASES = (Years.SAVING, Years.SPENDING)
# Those that either phase may follow: by topic, a name, a weight and what it sets.
_EITHER: dict[str, list[tuple[str, float, dict[str, Any]]]] = {
    "When money moves": [
        ("At the year’s end", 1.0, {"timing": Timing.YEAR_END}),
        ("At the year’s start", 0.7, {"timing": Timing.YEAR_START}),
        ("At the month’s start", 0.5, {"timing": Timing.MONTH_START}),
        ("At mid-year", 0.06, {"timing": Timing.MID_YEAR}),
        ("Half a year’s return", 0.1, {"timing": Timing.HALF_A_RETURN}),
    ],
    "The return": [
        ("The return divided by 12", 0.8, {"compounding": 12}),
        ("The return divided by 365", 0.015, {"compounding": 365}),
    ],
    "Inflation": [
        ("The exact real return", 0.5, {"prices": Prices.REAL_RETURN}),
        ("Return minus inflation", 0.4, {"prices": Prices.SUBTRACTED}),
    ],
}
# How often a tool follows one of those in one phase alone.
_ALONE = 0.3
_SHARES = {"4": 1.0, "3.5": 0.15, "3": 0.15, "5": 0.06, "4.5": 0.03, "3.25": 0.02, "6": 0.015, "4.8": 0.01}
_MULTIPLES = {20: 0.02, 30: 0.06, 33: 0.03}


def conventions_for(plan: Plan, years: Years) -> list[Convention[Tool]]:
    """Those that move the pot, or the pot needed, or the figures that take both."""
    tables: dict[str, Table] = {}
    if years is not Years.SPENDING:
        tables |= {"A rising saving": _saving(plan), "Years of saving": _working_years(plan)}
        tables |= {"What is saved already": _savings(plan)}
    if years is not Years.SAVING:
        tables |= {"Rising spending": _spending(plan), "Spending until retirement": _until_retirement(plan)}
        tables |= {"Years of spending": _retired_years(plan), "The pot needed": _rules(plan)}
    if years is Years.BOTH:
        tables["Counting years"] = _counting(plan)
    tables["Prices"] = _prices(plan)
    return [*_of_either(plan, years), *by_topic(tables, _sentences.reason)]


def _edits(edit: Callable[[Plan], Plan]) -> Change:
    return lambda tool: tool._replace(plan=edit(tool.plan))


def _in(years: Years, **assumptions: Any) -> Change:
    def change(tool: Tool) -> Tool:
        saving = tool.saving if years is Years.SPENDING else tool.saving._replace(**assumptions)
        spending = tool.spending if years is Years.SAVING else tool.spending._replace(**assumptions)
        return tool._replace(saving=saving, spending=spending)

    return change


def _of_either(plan: Plan, years: Years) -> Table:
    is_split = years is Years.BOTH and (plan.working_months or plan.question is Question.AGE)
    for topic, table in _EITHER.items():
        for name, weight, assumptions in table if plan.inflation or topic != "Inflation" else ():
            settled = (topic, *_clashes(plan, years, Phase(**assumptions)))
            topics = {part: {f"{it}: {part}" for it in settled} for part in _PHASES}
            # A button applies it to the whole plan, even where only one phase moves the figure.
            both = frozenset().union(*topics.values())
            yield Convention(
                name, weight, _in(Years.BOTH, **assumptions), True, _sentences.either(name, years), both
            )
            for part in _PHASES if is_split else ():
                title, reason = _sentences.title(name, part), _sentences.either(name, part, alone=True)
                own = frozenset({*topics[part], f"{topic} in part: {part}"})
                yield Convention(title, weight * _ALONE, _in(part, **assumptions), True, reason, own)


def _clashes(plan: Plan, years: Years, phase: Phase) -> list[str]:
    """The other topics that a convention settles, which keeps odd combinations out of the search."""
    if phase.prices is not Prices.RAISE_AMOUNTS:
        return ["Rising"] if plan.growth is None else []
    # A few yearly tools do divide the return, but with both phases to vary there is no room for them.
    return ["Rising monthly", *["The return"] * (years is Years.BOTH)] if phase.step == 12 else []


def _rises(name: str, weight: float, years: Years, rising: Rising) -> Convention[Tool]:
    is_monthly = rising in (Rising.MONTHLY, Rising.IN_TWELFTHS)
    settles = frozenset({f"Rising: {years}", *[f"Rising monthly: {years}"] * is_monthly})
    return Convention(name, weight, _in(years, rising=rising), topics=settles)


def _saving(plan: Plan) -> Table:
    if plan.rise and (plan.working_months or plan.question is Question.AGE):
        weight, settles = 1.0 if plan.growth is None else 0.1, frozenset({f"Rising: {Years.SAVING}"})
        yield Convention("A saving that never rises", weight, _edits(assume(growth=ZERO)), topics=settles)
        yield _rises("A rise in the first year", 0.15, Years.SAVING, Rising.FROM_THE_FIRST_YEAR)
        yield _rises("A saving that rises monthly", 0.05, Years.SAVING, Rising.MONTHLY)
        yield _rises("A saving raised by the yearly rise ÷ 12", 0.05, Years.SAVING, Rising.IN_TWELFTHS)


def _savings(plan: Plan) -> Table:
    def change(tool: Tool) -> Tool:
        return _in(Years.SAVING, compounding=12)(tool)._replace(savings_grow_yearly=True)

    settles = frozenset(f"{it}: {Years.SAVING}" for it in ("The return", "Inflation"))
    yield Convention(
        "The return divided by 12, for new saving only", 0.3, change, plan.savings, topics=settles
    )


def _working_years(plan: Plan) -> Table:
    def by(months: int) -> Change:
        return _edits(lambda it: it._replace(retire=it.retire + months, until=it.until + months))

    if plan.working_months and plan.question is not Question.AGE:
        yield Convention("A year more of saving", 0.15, by(12), plan.until + 12 <= OLDEST)
        yield Convention("A year less of saving", 0.03, by(-12), plan.working_months > 12)


def _spending(plan: Plan) -> Table:
    if plan.inflation:
        yield _rises("Spending that stops rising", 0.25, Years.SPENDING, Rising.NEVER)
        yield _rises("Spending raised a year early", 0.15, Years.SPENDING, Rising.FROM_THE_FIRST_YEAR)
        yield _rises("Spending that rises monthly", 0.15, Years.SPENDING, Rising.MONTHLY)
        yield _rises("Spending raised by inflation ÷ 12", 0.25, Years.SPENDING, Rising.IN_TWELFTHS)


def _until_retirement(plan: Plan) -> Table:
    change = assume(inflates_until_retirement=False)
    yield Convention(
        "Spending not raised until retirement", 0.25, change, plan.inflation and plan.working_months
    )


def _retired_years(plan: Plan) -> Table:
    def by(months: int) -> Change:
        return _edits(lambda it: it._replace(until=it.until + months))

    yield Convention("A year more of spending", 0.15, by(12), plan.until + 24 <= OLDEST)
    yield Convention("A year less of spending", 0.02, by(-12), plan.months - plan.working_months > 12)


def _rules(plan: Plan) -> Table:
    # A rule takes the place of everything about the years of spending.
    replaced = frozenset(f"{topic} in part: {part}" for topic in _EITHER for part in _PHASES)
    replaced |= {"Rising spending", "Years of spending"}

    def rule(name: str, weight: float, it: Rule, reason: str = "") -> Convention[Tool]:
        return Convention(name, weight, assume(rule=it), reason=reason, topics=replaced)

    for percent, weight in _SHARES.items():
        yield rule(
            f"Spending {percent}% a year", weight, Rule(Decimal(percent) / 100), _sentences.share(percent)
        )
    for times, weight in _MULTIPLES.items():
        yield rule(f"{times} times spending", weight, Rule(ONE / times), _sentences.multiple(times))
    yield rule("Spending times the years", 0.1, Rule())
    yield rule("Living on the return", 0.05, Rule(is_the_return=True))._replace(applies=plan.later_rate > 0)


def _counting(plan: Plan) -> Table:
    if plan.question in (Question.AGE, Question.LASTS):
        yield Convention("Fractions of a year", 0.5, assume(counting=Count.FRACTION))
        yield Convention("Whole years", 0.15, assume(counting=Count.WHOLE_YEARS))
        is_lasting = plan.question is Question.LASTS
        yield Convention(
            "The age just before", 0.4 if is_lasting else 0.05, assume(counting=Count.STEPS_COMPLETED)
        )


def _prices(plan: Plan) -> Table:
    # Each would leave a real return nothing to do.
    settles = frozenset(f"Inflation: {it}" for it in _PHASES) | {
        "Rising spending",
        "Spending until retirement",
    }
    yield Convention("No inflation", 0.15, _edits(assume(inflation=ZERO)), plan.inflation, topics=settles)
    monthly = _edits(lambda it: it._replace(inflation=effective_of(it.inflation, 12), growth=it.rise))
    yield Convention("Inflation divided by 12", 0.04, monthly, plan.inflation)
