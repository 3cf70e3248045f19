"""The conventions that other retirement tools follow.

Some may apply to the years of saving, the years of spending or both, and are listed in `_PHASE_OPTIONS`.
Each other topic has a function that yields the conventions which could apply to a plan. To add a convention,
add it in one of those places, and put its sentence in `templates/retirement/conventions.txt`.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator
from decimal import Decimal
from enum import Enum, auto
from functools import partial
from typing import Any, NamedTuple

from ...finance.arithmetic import ONE, ZERO
from ...finance.retirement.plan import MAX_AGE, MAX_RATE, MIN_RATE, Plan, Question
from ...report.sentences import Sentences
from ..problem import Convention, assume, join_topics
from .model import AgeCounting, InflationMethod, Model, Phase, PotRule, RiseMethod, Timing, to_effective_rate

_sentences = Sentences("retirement/conventions.txt")

Conventions = Iterator[Convention[Model]]
ModelEdit = Callable[[Model], Model]

# How often a tool follows a convention in one phase alone, compared with both.
_ONE_PHASE_WEIGHT = 0.3
# The weights of the rules of thumb, by the percentage of the pot spent a year or the multiple of spending.
_SHARE_WEIGHTS = {
    "4": 1.0,
    "3.5": 0.15,
    "3": 0.15,
    "5": 0.06,
    "4.5": 0.03,
    "3.25": 0.02,
    "6": 0.015,
    "4.8": 0.01,
}
_MULTIPLE_WEIGHTS = {20: 0.02, 30: 0.06, 33: 0.03}


class Scope(Enum):
    """The phases that a convention, or a search space, covers."""

    SAVING = auto()
    SPENDING = auto()
    BOTH = auto()


class Topic(Enum):
    """A matter on which a tool follows at most one convention."""

    RISING_SAVING = auto()
    YEARS_OF_SAVING = auto()
    EXISTING_SAVINGS = auto()
    RISING_SPENDING = auto()
    SPENDING_UNTIL_RETIREMENT = auto()
    YEARS_OF_SPENDING = auto()
    POT_NEEDED = auto()
    AGE_COUNTING = auto()
    INFLATION_RATE = auto()
    RETURN_PERIOD = auto()


class Aspect(Enum):
    """A matter that is decided separately for each phase."""

    TIMING = auto()
    RETURN = auto()
    INFLATION = auto()
    RISE = auto()
    MONTHLY_RISE = auto()


class _PhaseTopic(NamedTuple):
    """One aspect of one phase, as a topic."""

    aspect: Aspect
    phase: Scope
    # A convention for one phase alone takes this second topic too, so that a pot rule can exclude it.
    is_phase_alone: bool = False


class _Wording(NamedTuple):
    """The words that fit a sentence to the phases that it is about."""

    subject: str  # such as "In retirement, they"
    action: str  # such as "take out"


class _PhaseOption(NamedTuple):
    """A convention that either phase may follow."""

    aspect: Aspect
    name: str
    weight: float
    assumptions: dict[str, Any]  # fields of `Phase`
    describe: Callable[[_Wording], str]


_PHASES = (Scope.SAVING, Scope.SPENDING)
_PHASE_OPTIONS = (
    _PhaseOption(
        Aspect.TIMING, "At the year’s end", 1.0, {"timing": Timing.YEAR_END}, _sentences.at_year_end
    ),
    _PhaseOption(
        Aspect.TIMING, "At the year’s start", 0.7, {"timing": Timing.YEAR_START}, _sentences.at_year_start
    ),
    _PhaseOption(
        Aspect.TIMING, "At the month’s start", 0.5, {"timing": Timing.MONTH_START}, _sentences.at_month_start
    ),
    _PhaseOption(Aspect.TIMING, "At mid-year", 0.06, {"timing": Timing.MID_YEAR}, _sentences.at_mid_year),
    _PhaseOption(
        Aspect.TIMING, "Half a year’s return", 0.1, {"timing": Timing.HALF_A_RETURN}, _sentences.half_a_return
    ),
    _PhaseOption(
        Aspect.RETURN, "The return divided by 12", 0.8, {"compounding": 12}, _sentences.return_over_12
    ),
    _PhaseOption(
        Aspect.RETURN, "The return divided by 365", 0.015, {"compounding": 365}, _sentences.return_over_365
    ),
    _PhaseOption(
        Aspect.INFLATION,
        "The exact real return",
        0.5,
        {"inflation_method": InflationMethod.REAL_RETURN},
        _sentences.real_return,
    ),
    _PhaseOption(
        Aspect.INFLATION,
        "Return minus inflation",
        0.4,
        {"inflation_method": InflationMethod.SUBTRACTED},
        _sentences.return_minus_inflation,
    ),
)
_ACTIONS = {
    Scope.SAVING: _sentences.action_saving,
    Scope.SPENDING: _sentences.action_spending,
    Scope.BOTH: _sentences.action_both,
}
_SUBJECTS = {Scope.SAVING: _sentences.subject_while_working, Scope.SPENDING: _sentences.subject_in_retirement}
_ONE_PHASE_NAMES = {
    Scope.SAVING: _sentences.name_while_working,
    Scope.SPENDING: _sentences.name_in_retirement,
}


def list_conventions(plan: Plan, scope: Scope) -> list[Convention[Model]]:
    """Return the conventions that could affect the phases in `scope`, in the order of their application."""
    by_topic: dict[Topic, Conventions] = {}
    if scope is not Scope.SPENDING:
        by_topic[Topic.RISING_SAVING] = _vary_rising_saving(plan)
        by_topic[Topic.YEARS_OF_SAVING] = _vary_years_of_saving(plan)
        by_topic[Topic.EXISTING_SAVINGS] = _vary_existing_savings(plan)
    if scope is not Scope.SAVING:
        by_topic[Topic.RISING_SPENDING] = _vary_rising_spending(plan)
        by_topic[Topic.SPENDING_UNTIL_RETIREMENT] = _vary_spending_until_retirement(plan)
        by_topic[Topic.YEARS_OF_SPENDING] = _vary_years_of_spending(plan)
        by_topic[Topic.POT_NEEDED] = _vary_pot_needed(plan)
    if scope is Scope.BOTH:
        by_topic[Topic.AGE_COUNTING] = _vary_age_counting(plan)
    by_topic[Topic.INFLATION_RATE] = _vary_inflation_rate(plan)
    by_topic[Topic.RETURN_PERIOD] = _vary_return_period(plan)
    return [*_vary_phases(plan, scope), *join_topics(by_topic)]


def _edit_plan(edit: Callable[[Plan], Plan]) -> ModelEdit:
    """Return a function that applies `edit` to a model's plan."""
    return lambda model: model._replace(plan=edit(model.plan))


def _assume_in(scope: Scope, **assumptions: Any) -> ModelEdit:
    """Return a function that replaces these fields in each of a model's phases that `scope` covers."""

    def edit(model: Model) -> Model:
        saving = model.saving if scope is Scope.SPENDING else model.saving._replace(**assumptions)
        spending = model.spending if scope is Scope.SAVING else model.spending._replace(**assumptions)
        return model._replace(saving=saving, spending=spending)

    return edit


def _build_topics(aspects: Iterable[Aspect], *phases: Scope) -> frozenset[Hashable]:
    """Return the topics for these aspects of these phases."""
    return frozenset(_PhaseTopic(aspect, phase) for aspect in aspects for phase in phases)


def _has_saving_phase(plan: Plan) -> bool:
    return plan.working_months > 0 or plan.question is Question.AGE


def _vary_phases(plan: Plan, scope: Scope) -> Conventions:
    """Yield each phase option for the whole plan and, where both phases matter, for each phase alone."""
    for option in _PHASE_OPTIONS:
        if option.aspect is Aspect.INFLATION and not plan.inflation:
            continue
        aspects = [option.aspect, *_list_excluded_aspects(plan, scope, Phase(**option.assumptions))]
        # This sets both phases even if only one affects the figure, since a link applies to the whole plan.
        yield Convention(
            option.name,
            option.weight,
            _assume_in(Scope.BOTH, **option.assumptions),
            option.describe(_Wording("They", _ACTIONS[scope]())),
            _build_topics(aspects, *_PHASES),
        )
        if scope is not Scope.BOTH or not _has_saving_phase(plan):
            continue
        for phase in _PHASES:
            yield Convention(
                _ONE_PHASE_NAMES[phase](option.name),
                option.weight * _ONE_PHASE_WEIGHT,
                _assume_in(phase, **option.assumptions),
                option.describe(_Wording(_SUBJECTS[phase](), _ACTIONS[phase]())),
                _build_topics(aspects, phase) | {_PhaseTopic(option.aspect, phase, is_phase_alone=True)},
            )


def _list_excluded_aspects(plan: Plan, scope: Scope, phase: Phase) -> list[Aspect]:
    """Return the aspects that are not varied along with `phase`, which keeps odd combinations out."""
    if phase.uses_real_return:
        return [Aspect.RISE] if plan.growth is None else []
    if phase.months_per_step == 1:
        return []
    # A few yearly tools do divide the return, but with both phases to vary there is no room for them.
    if scope is Scope.BOTH:
        return [Aspect.MONTHLY_RISE, Aspect.RETURN]
    return [Aspect.MONTHLY_RISE]


def _build_rise_convention(
    phase: Scope, name: str, weight: float, method: RiseMethod, reason: str
) -> Convention[Model]:
    """Return the convention under which the regular amount of `phase` rises by `method`."""
    aspects = [Aspect.RISE]
    if method in (RiseMethod.MONTHLY, RiseMethod.IN_TWELFTHS):
        aspects.append(Aspect.MONTHLY_RISE)
    return Convention(
        name, weight, _assume_in(phase, rise_method=method), reason, _build_topics(aspects, phase)
    )


def _choose_verb(yearly_change: Decimal) -> str:
    return "raise" if yearly_change > 0 else "lower"


def _vary_rising_saving(plan: Plan) -> Conventions:
    if not plan.saving_rise or not _has_saving_phase(plan):
        return
    yield Convention(
        "A saving that never rises",
        1.0 if plan.growth is None else 0.1,
        _edit_plan(assume(growth=ZERO)),
        _sentences.saving_never_rises(),
        _build_topics([Aspect.RISE], Scope.SAVING),
    )
    verb = _choose_verb(plan.saving_rise)
    build = partial(_build_rise_convention, Scope.SAVING)
    yield build(
        "A rise in the first year",
        0.15,
        RiseMethod.FROM_THE_FIRST_YEAR,
        _sentences.saving_rises_in_first_year(verb),
    )
    yield build(
        "A saving that rises monthly", 0.05, RiseMethod.MONTHLY, _sentences.saving_rises_monthly(verb)
    )
    yield build(
        "A saving raised by the yearly rise ÷ 12",
        0.05,
        RiseMethod.IN_TWELFTHS,
        _sentences.saving_rises_in_twelfths(verb),
    )


def _vary_years_of_saving(plan: Plan) -> Conventions:
    def retire_later(months: int) -> ModelEdit:
        return _edit_plan(lambda plan: plan._replace(retire=plan.retire + months, until=plan.until + months))

    if not plan.working_months or plan.question is Question.AGE:
        return
    if plan.until + 12 <= MAX_AGE:
        yield Convention("A year more of saving", 0.15, retire_later(12), _sentences.year_more_of_saving())
    if plan.working_months > 12:
        yield Convention("A year less of saving", 0.03, retire_later(-12), _sentences.year_less_of_saving())


def _vary_existing_savings(plan: Plan) -> Conventions:
    def compound_new_saving_monthly(model: Model) -> Model:
        return model._replace(saving=model.saving._replace(compounding=12), savings_grow_yearly=True)

    if plan.savings:
        yield Convention(
            "The return divided by 12, for new saving only",
            0.3,
            compound_new_saving_monthly,
            _sentences.return_over_12_for_new_saving(),
            _build_topics([Aspect.RETURN, Aspect.INFLATION], Scope.SAVING),
        )


def _vary_rising_spending(plan: Plan) -> Conventions:
    if not plan.inflation:
        return
    verb = _choose_verb(plan.inflation)
    build = partial(_build_rise_convention, Scope.SPENDING)
    yield build("Spending that stops rising", 0.25, RiseMethod.NEVER, _sentences.spending_never_rises(verb))
    yield build(
        "Spending raised a year early",
        0.15,
        RiseMethod.FROM_THE_FIRST_YEAR,
        _sentences.spending_rises_early(verb),
    )
    yield build(
        "Spending that rises monthly", 0.15, RiseMethod.MONTHLY, _sentences.spending_rises_monthly(verb)
    )
    yield build(
        "Spending raised by inflation ÷ 12",
        0.25,
        RiseMethod.IN_TWELFTHS,
        _sentences.spending_rises_in_twelfths(verb),
    )


def _vary_spending_until_retirement(plan: Plan) -> Conventions:
    if plan.inflation and plan.working_months:
        keep_as_typed = assume(inflates_until_retirement=False)
        yield Convention(
            "Spending not raised until retirement",
            0.25,
            keep_as_typed,
            _sentences.spending_not_raised(_choose_verb(plan.inflation)),
        )


def _vary_years_of_spending(plan: Plan) -> Conventions:
    def end_later(months: int) -> ModelEdit:
        return _edit_plan(lambda plan: plan._replace(until=plan.until + months))

    # This leaves room for a year more of saving as well.
    if plan.until + 24 <= MAX_AGE:
        yield Convention("A year more of spending", 0.15, end_later(12), _sentences.year_more_of_spending())
    if plan.months - plan.working_months > 12:
        yield Convention("A year less of spending", 0.02, end_later(-12), _sentences.year_less_of_spending())


def _vary_pot_needed(plan: Plan) -> Conventions:
    # A rule of thumb takes the place of the years of spending, so there is no second phase to vary.
    topics: set[Hashable] = {Topic.RISING_SPENDING, Topic.YEARS_OF_SPENDING}
    topics.update(_PhaseTopic(aspect, phase, is_phase_alone=True) for aspect in Aspect for phase in _PHASES)

    def build(name: str, weight: float, rule: PotRule, reason: str) -> Convention[Model]:
        return Convention(name, weight, assume(pot_rule=rule), reason, frozenset(topics))

    for percent, weight in _SHARE_WEIGHTS.items():
        rule = PotRule(share=Decimal(percent) / 100)
        yield build(f"Spending {percent}% a year", weight, rule, _sentences.share_of_pot(percent))
    for times, weight in _MULTIPLE_WEIGHTS.items():
        rule = PotRule(share=ONE / times)
        yield build(f"{times} times spending", weight, rule, _sentences.multiple_of_spending(times))
    yield build("Spending times the years", 0.1, PotRule(share=None), _sentences.spending_times_years())
    if plan.return_in_retirement > 0:
        yield build(
            "Living on the return", 0.05, PotRule(spends_the_return=True), _sentences.living_on_return()
        )


def _vary_age_counting(plan: Plan) -> Conventions:
    def build(name: str, weight: float, method: AgeCounting, reason: str) -> Convention[Model]:
        return Convention(name, weight, assume(age_counting=method), reason)

    if plan.question not in (Question.AGE, Question.LASTS):
        return
    yield build("Fractions of a year", 0.5, AgeCounting.FRACTION, _sentences.fractions_of_a_year())
    yield build("Whole years", 0.15, AgeCounting.WHOLE_YEARS, _sentences.whole_years())
    weight = 0.4 if plan.question is Question.LASTS else 0.05
    yield build("The age just before", weight, AgeCounting.COMPLETED_STEPS, _sentences.age_just_before())


def _vary_inflation_rate(plan: Plan) -> Conventions:
    def compound_monthly(plan: Plan) -> Plan:
        # The saving keeps its present rise, even if that was to follow inflation.
        return plan._replace(inflation=to_effective_rate(plan.inflation, 12), growth=plan.saving_rise)

    if not plan.inflation:
        return
    # Without inflation, the conventions on these topics would have nothing to do.
    topics = _build_topics([Aspect.INFLATION], *_PHASES) | {
        Topic.RISING_SPENDING,
        Topic.SPENDING_UNTIL_RETIREMENT,
    }
    yield Convention(
        "No inflation", 0.15, _edit_plan(assume(inflation=ZERO)), _sentences.no_inflation(), topics
    )
    yield Convention(
        "Inflation divided by 12", 0.04, _edit_plan(compound_monthly), _sentences.inflation_over_12()
    )


def _vary_return_period(plan: Plan) -> Conventions:
    """Yield the reading of the return as a month's. Its figures are vast, so the table leaves it out."""
    rate = to_effective_rate(12 * plan.rate, 12)
    later_rate = to_effective_rate(12 * plan.return_in_retirement, 12)
    if (rate or later_rate) and all(MIN_RATE <= value <= MAX_RATE for value in (rate, later_rate)):
        yield Convention(
            "A monthly return",
            0.02,
            _edit_plan(assume(rate=rate, rate_retired=later_rate)),
            _sentences.monthly_return(),
            _build_topics([Aspect.RETURN], *_PHASES),
            is_listed=False,
        )
