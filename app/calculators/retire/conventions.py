"""How other tools work a retirement, for the search in `explain`. A model here is simply another plan."""

from collections.abc import Callable
from decimal import Decimal

from ...explain.subject import Convention, Figure, Figures, Option, Subject
from ...finance.arithmetic import ONE, ZERO, precise, rounded
from ...finance.retirement.plan import HIGHEST_RATE, LOWEST_RATE, Plan, Question
from ...finance.retirement.result import Result, answered
from ...inputs.quoted import Unit
from ...report.wording import Wording
from .link import query_of
from .report.told import four_percent_pot

_say = Wording("retire/conventions.txt")
_RATE_DECIMALS = 16

POT = Figure("at_retirement", "balance at retirement", 0.8)
REAL_POT = Figure("at_retirement_real", "retirement balance in today’s money", 0.8)
NEEDED = Figure("needed", "amount needed at retirement", 0.6)
REAL_NEEDED = Figure("needed_real", "amount needed in today’s money", 0.6)
BY_RULE = Figure("needed_real", "amount needed", 0.3, remark=_say.four_percent(), cause="The 4% rule")
LEFT = Figure("left", "amount left at the end", 0.2)
REAL_LEFT = Figure("left_real", "amount left in today’s money", 0.1)
PAID_IN = Figure("paid_in", "total paid in", 0.1)
INTEREST = Figure("interest", "interest", 0.1)
RUNS_OUT = Figure("runs_out_age", "age at which the money runs out", 0.5, Unit.YEARS)
SAVING = Figure("saving", "monthly saving", 1)
SPENDING = Figure("spending", "monthly spending", 1)
AGE = Figure("retire", "retirement age", 1, Unit.YEARS)
_SOLVED = {Question.SAVING: SAVING, Question.SPENDING: SPENDING, Question.AGE: AGE}


def subject_of(result: Result) -> Subject[Plan]:
    plan = result.plan
    has_pot = plan.working_months and result.at_retirement
    return Subject(
        model=plan,
        options=_OPTIONS,
        figures_under=_figures_under,
        ours=_figures_of(result),
        answer=_SOLVED.get(plan.question, REAL_POT if has_pot else REAL_NEEDED),
        listed=(REAL_NEEDED, result.needed.today),
        query_of=lambda model, figure, in_cents: query_of(model),
        places=plan.places,
        digits=50,
    )


def _figures_under(plan: Plan) -> Figures:
    can_be_typed = all(LOWEST_RATE <= rate <= HIGHEST_RATE for rate in (plan.rate, plan.later_rate))
    with precise():
        result = answered(plan) if can_be_typed else None
        # The rule is no figure of ours, so it is found only among those of other tools.
        return _figures_of(result) | {BY_RULE: four_percent_pot(plan)} if result else {}


def _figures_of(result: Result) -> Figures:
    plan, totals = result.plan, result.totals(result.last_month)
    figures = {NEEDED: result.needed.then, REAL_NEEDED: result.needed.today}
    figures |= {PAID_IN: totals.paid_in, INTEREST: totals.interest}
    if pot := result.at_retirement:
        figures |= {POT: pot.then, REAL_POT: pot.today}
    if result.ran_out:
        figures[RUNS_OUT] = Decimal(plan.age + result.last_month) / 12
    else:
        figures |= {LEFT: result.left.then, REAL_LEFT: result.left.today}
    solved = {SAVING: plan.saving, SPENDING: plan.spending, AGE: Decimal(plan.retire) / 12}
    return figures | {
        figure: value for figure, value in solved.items() if figure is _SOLVED.get(plan.question)
    }


def _with_returns(plan: Plan, convert: Callable[[Decimal], Decimal]) -> Plan:
    later = None if plan.rate_retired is None else rounded(convert(plan.rate_retired), _RATE_DECIMALS)
    return plan._replace(rate=rounded(convert(plan.rate), _RATE_DECIMALS), rate_retired=later)


def _by_twelve(plan: Plan) -> Plan:
    return _with_returns(plan, lambda rate: (ONE + rate / 12) ** 12 - ONE)


def _less_inflation(plan: Plan) -> Plan:
    return _with_returns(plan, lambda rate: (ONE + rate - plan.inflation) * (ONE + plan.inflation) - ONE)


def _option(
    topic: str, name: str, assumption: str, weight: float, change: Callable[[Plan], Plan]
) -> Option[Plan]:
    return Option(topic, frozenset([topic]), Convention(name, assumption, weight, change))


_OPTIONS = [
    _option("Return", "The return divided by 12", _say.by_twelve(), 0.5, _by_twelve),
    _option(
        "Saving", "Saving that never rises", _say.level_saving(), 0.6, lambda it: it._replace(growth=ZERO)
    ),
    _option("Prices", "Return minus inflation", _say.less_inflation(), 0.2, _less_inflation),
    _option("Prices", "No inflation", _say.no_inflation(), 0.2, lambda it: it._replace(inflation=ZERO)),
]
