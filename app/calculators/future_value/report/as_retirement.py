"""The offer to open a save-then-spend plan in the retirement calculator."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from urllib.parse import urlencode

from ....finance.arithmetic import ONE, ZERO, rounded
from ....finance.limits import DEFAULT_LOCALE, MAX_AMOUNT, NEVER
from ....finance.plan import Change, ChangeKind, Plan, Solve
from ....finance.projection import Result
from ....finance.rates import prices_of, rates_of, target_of
from ....finance.retirement import plan as retirement
from ....finance.retirement.result import answered
from ....inputs.lengths import write_length
from ....inputs.numbers import Kind, write_number, write_percent
from ....report.figures import Writer
from ....report.report import Note, Section
from ....report.wording import Wording

_say = Wording("future_value/as_retirement.txt")
_USUAL_RETIREMENT, _YOUNGEST = 65 * 12, 18 * 12
_RATE_DECIMALS = 6


def as_retirement(result: Result, write: Writer) -> Iterator[Note]:
    plan = result.plan
    if (spending := _spending_in(plan)) and _fits(other := _translated(plan, spending)):
        text = _say.offer(
            age=write.duration(Fraction(other.age, 12)) if plan.age is None else "",
            timing_differs=plan.frequency != 12 or plan.in_advance,
            rise_differs=plan.growth != plan.inflation and not spending.is_real,
        )
        yield Note(text, "Open this in the retirement calculator", _query(other), Section.CHART, "/retire")


def _spending_in(plan: Plan) -> Change | None:
    """The change from saving to spending, if there is no other but of the rate at that moment."""
    changes = plan.changes_in_term
    payments = [change for change in changes if change.kind is ChangeKind.PAYMENT]
    if plan.in_periods or plan.compounding == NEVER or len(payments) != 1:
        return None
    (spending,) = payments
    is_alone = all(
        it is spending or (it.kind, it.after) == (ChangeKind.RATE, spending.after) for it in changes
    )
    is_saved_for = min(plan.pv, plan.pmt) >= 0 and 0 < spending.after < plan.term
    return spending if is_alone and is_saved_for and spending.amount < 0 else None


def _translated(plan: Plan, spending: Change) -> retirement.Plan:
    def monthly(amount: Decimal) -> Decimal:
        return rounded(amount * plan.frequency / 12, plan.places)

    def effective(rate: Decimal) -> Decimal:
        return rounded(rates_of(plan, rate).effective, _RATE_DECIMALS)

    working, prices = round(spending.after * 12), prices_of(plan)
    age = max(_USUAL_RETIREMENT - working, _YOUNGEST) if plan.age is None else round(plan.age * 12)
    later = [effective(it.amount) for it in plan.changes_in_term if it.kind is ChangeKind.RATE]
    leave = ZERO if plan.solve is Solve.FV else target_of(plan, plan.term) / prices.over(plan.term)
    question = retirement.Question.SAVING if plan.solve is Solve.PMT else retirement.Question.LASTS
    return retirement.Plan(
        question=retirement.Question.SPENDING if spending.is_unknown else question,
        age=age,
        retire=age + working,
        until=age + round(plan.term * 12),
        savings=rounded(plan.pv, plan.places),
        saving=monthly(plan.pmt),
        spending=monthly(-spending.amount / (ONE if spending.is_real else prices.over(working // 12))),
        rate=effective(plan.rate),
        rate_retired=later[0] if later else None,
        inflation=plan.inflation,
        growth=plan.growth,
        leave=rounded(leave, plan.places),
        places=plan.places,
        currency=plan.currency,
        locale=plan.locale,
        name=plan.name,
    )


def _fits(plan: retirement.Plan) -> bool:
    """Whether it is sure to have an answer. A bound on its size spares this page the monthly walk."""
    rates = (ZERO, plan.rate, plan.later_rate, plan.inflation, plan.rise)
    if plan.leave < 0 or not plan.age < plan.retire < plan.until <= retirement.OLDEST:
        return False
    if min(rates) < retirement.LOWEST_RATE or max(rates) > retirement.HIGHEST_RATE:
        return False
    widest_gap = ((ONE + max(rates)) / (ONE + min(rates))) ** (plan.months // 12 + 1)
    amounts = ONE + plan.savings + plan.leave + plan.saving + plan.spending
    # Only with something to leave can there be no spending that works.
    may_fail = plan.question is retirement.Question.SPENDING and plan.leave
    return amounts * plan.months * widest_gap <= MAX_AMOUNT and not (may_fail and not answered(plan))


def _query(plan: retirement.Plan) -> str:
    ages = {"age": plan.age, "retire": plan.retire, "until": plan.until}
    amounts = {"savings": plan.savings, "saving": plan.saving, "spending": plan.spending, "leave": plan.leave}
    rates = {
        "rate": plan.rate,
        "rate_retired": plan.rate_retired,
        "inflation": plan.inflation,
        "growth": plan.growth,
    }
    values = {"solve": plan.question.value}
    values |= {name: write_length(Fraction(age, 12)) for name, age in ages.items()}
    values |= {
        name: write_number(it, Kind.AMOUNT) for name, it in amounts.items() if it or name == "spending"
    }
    values |= {name: write_percent(rate) for name, rate in rates.items() if rate is not None}
    values |= {
        "currency": plan.currency,
        "locale": plan.locale * (plan.locale != DEFAULT_LOCALE),
        "name": plan.name,
    }
    return urlencode({name: value for name, value in values.items() if value})
