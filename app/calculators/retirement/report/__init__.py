"""A retirement plan's result as a `Report`: everything that the page, the JSON and the CSV say about it.

This module holds the report itself and its labelled figures: the key facts, the inputs, a comparison's
measures and the JSON. The other parts are in `answer`, `chance`, `notes`, `schedule` and `what_if`.
"""

from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from ....finance.arithmetic import rounded
from ....finance.retirement.markets import Markets
from ....finance.retirement.plan import Plan, Question
from ....finance.retirement.result import NominalAndReal, Result
from ....report.formatting import json_amount, json_precise
from ....report.report import (
    Answer,
    Bar,
    Chart,
    Fact,
    FinalBalance,
    Gap,
    Measure,
    Report,
    Schedule,
    build_money_measure,
)
from ....report.sentences import Sentences
from ..form import RetirementForm
from ..links import query_for_plan
from .answer import Remedies, RetirementContext, build_answer, build_bars, find_remedies
from .chance import build_chance, describe_chance
from .notes import build_events, build_notes
from .schedule import build_chart, build_schedule

_sentences = Sentences("retirement/notes.txt")
_verdict_sentences = Sentences("sections/verdict.txt")


class RetirementReport(Report):
    """The report on one retirement plan. `Report` describes each part."""

    def __init__(self, form: RetirementForm, result: Result) -> None:
        self._result = result
        self._by_period = form.schedule.data == "period"
        self._context = RetirementContext(result)
        super().__init__(
            query=query_for_plan(result.plan),
            name=result.plan.name,
            formatter=self._context.formatter,
            ending=result.ending,
            notes=build_notes(self._context),
        )

    @cached_property
    def _remedies(self) -> Remedies:
        """The remedies, which the answer and the JSON share because each one solves the plan again."""
        return find_remedies(self._result)

    @cached_property
    def _markets(self) -> Markets | None:
        """The plan in markets that go up and down, or None if its returns do not vary."""
        return Markets(self._result) if self._result.plan.volatility else None

    @cached_property
    def answer(self) -> Answer:
        answer = build_answer(self._context, self._remedies)
        if self._markets is None:
            return answer
        return answer._replace(chance=build_chance(self._context, self._markets))

    @cached_property
    def bars(self) -> list[Bar]:
        return build_bars(self._context)

    @cached_property
    def charts(self) -> list[Chart]:
        return [build_chart(self._context, self._markets)]

    @cached_property
    def balance_chart(self) -> Chart:
        return build_chart(self._context, markets=None)

    @property
    def final_balance(self) -> FinalBalance:
        return FinalBalance(self._context.left, age=self._context.end_age)

    @cached_property
    def facts(self) -> list[Fact]:
        return build_facts(self._context, has_bar=bool(self.bars))

    @cached_property
    def events(self) -> list[str]:
        return build_events(self._context)

    @cached_property
    def schedule(self) -> Schedule:
        return build_schedule(self._context, by_month=self._by_period)

    @cached_property
    def inputs(self) -> dict[str, str]:
        return describe_inputs(self._context)

    @cached_property
    def measures(self) -> list[Measure]:
        return build_measures(self._context, self._markets)

    @cached_property
    def json_figures(self) -> dict[str, object]:
        figures = build_json_figures(self._result, self._remedies)
        return figures | _build_json_markets(self._result.plan, self._markets)

    def describe_gaps(self, name: str, first_name: str, gaps: dict[str, Gap]) -> str:
        return _verdict_sentences.retirement(name, first_name, gaps)


def build_facts(context: RetirementContext, *, has_bar: bool) -> list[Fact]:
    """Return the key figures beside the chart: what is saved, needed, first taken out, and left.

    The answer's bar gives the first two in today's money. With a bar, only their later value is new.
    """
    result = context.result
    formatter = context.formatter

    def money_fact(label: str, amount: NominalAndReal) -> Fact:
        real = formatter.whole_money(amount.real)
        nominal = formatter.whole_money(amount.nominal)
        return Fact(label, real, "" if nominal == real else _sentences.at_the_time(nominal))

    on_retiring = {}
    if result.at_retirement and not context.is_retired:
        on_retiring[f"Savings {context.when_retiring}"] = result.at_retirement
    on_retiring[f"Needed {context.when_retiring}"] = result.needed

    facts = []
    for label, amount in on_retiring.items():
        if not has_bar:
            facts.append(money_fact(label, amount))
        elif amount.nominal != amount.real:
            facts.append(Fact(label, formatter.whole_money(amount.nominal), _sentences.in_later_money()))
    if withdrawal := _build_withdrawal_fact(context):
        facts.append(withdrawal)
    # An amount that was solved to last until the end leaves only its rounding beyond the sum to leave.
    is_solved_to_the_end = result.limit is not None and result.limit.month == context.plan.months
    if not (result.ran_out or is_solved_to_the_end):
        facts.append(money_fact(f"Left at {context.until_age}", result.left))
    return facts


def _build_withdrawal_fact(context: RetirementContext) -> Fact | None:
    """Return the first year's withdrawal as a percent of the savings, if they pay for such a year."""
    result = context.result
    start = context.plan.working_months
    last_month_paid = result.last_month - 1 if result.ran_out else result.last_month
    if last_month_paid < start + 12:
        return None
    savings = result.balance(start).nominal
    withdrawal = result.first_year_withdrawal
    if withdrawal <= 0 or not savings:
        return None
    first_year = context.changes_during(range(start + 1, start + 13))
    share = context.formatter.percent(withdrawal / savings, 1)
    remark = _sentences.withdrawal(context, kinds=[change.kind for change in first_year])
    return Fact("Taken out in the first year", share, remark, key="withdrawal")


def describe_inputs(context: RetirementContext) -> dict[str, str]:
    """Return each input in words, under its label. The unknown and unused inputs are left out."""
    plan = context.plan
    formatter = context.formatter

    def yearly(rate: Decimal) -> str:
        return f"{formatter.typed_percent(rate)} a year"

    def of_salary(share: Decimal) -> str:
        return f"{formatter.typed_percent(share)} of salary"

    inputs = {"Age now": formatter.age(plan.age)}
    if context.question is not Question.AGE:
        inputs["Retirement age"] = formatter.age(plan.retire)
    inputs["Plan to age"] = context.until_age
    inputs["Savings now"] = context.savings
    if context.question is not Question.SAVING and not context.is_retired:
        if plan.saving_share is None:
            inputs["Saving"] = f"{context.saving} a month"
        else:
            inputs["Saving"] = of_salary(plan.saving_share)
    if plan.salary is not None:
        inputs["Salary"] = f"{formatter.brief_money(plan.salary)} a year"
    if plan.match:
        inputs["Employer’s match"] = of_salary(plan.match)
    if not context.is_retired:
        inputs["Rise in saving"] = yearly(plan.saving_rise)
    if context.question is not Question.SPENDING:
        inputs["Spending"] = f"{context.spending} a month"
    inputs["Return"] = yearly(plan.rate)
    if plan.rate_retired is not None:
        inputs["Return in retirement"] = yearly(plan.rate_retired)
    inputs["Returns vary"] = f"By {yearly(plan.volatility)}" if plan.volatility else "Not at all"
    inputs["Inflation"] = yearly(plan.inflation)
    if plan.leave:
        inputs["To leave"] = context.leave
    for number, event in enumerate(build_events(context), 1):
        inputs[f"Change {number}"] = event
    return inputs


def build_measures(context: RetirementContext, markets: Markets | None) -> list[Measure]:
    """Return the figures for a comparison. It goes row by row, so every plan has them in the same order."""
    result = context.result
    plan = context.plan

    def whole_measure(label: str, amount: Decimal | None, *, matters: bool = True, key: str = "") -> Measure:
        text = "" if amount is None else context.formatter.money(rounded(amount, 0))
        return Measure(label, text, amount, matters, key, is_whole=True)

    def monthly_measure(label: str, amount: Decimal, question: Question) -> Measure:
        # The row shows only where some plan solves for it, so it keeps its cents.
        matters = context.question is question
        amount = rounded(amount, plan.places)
        return build_money_measure(context.formatter, label, amount, matters=matters, key=question.value)

    if result.ran_out:
        runs_out = Measure(
            "At a steady return, runs out at", context.end_age, _age_in_years(plan, result.last_month)
        )
    else:
        # The projection stops at the plan's last age, so how much longer the money would last is not known.
        runs_out = Measure("At a steady return, runs out at", f"Not by {context.until_age}")

    retire_age = _age_in_years(plan, plan.working_months)
    at_retirement = result.at_retirement.real if result.at_retirement else None
    # A solved plan only just works, so what it happens to leave over is no part of a verdict.
    left_key = "left" if context.question is Question.LASTS else ""
    chance = describe_chance(markets) if markets else ""
    return [
        Measure(
            "Retire at",
            context.retire_age,
            retire_age,
            matters=context.question is Question.AGE,
            key="retire",
        ),
        monthly_measure("Monthly saving", plan.own_saving, Question.SAVING),
        monthly_measure("Monthly spending", plan.spending, Question.SPENDING),
        whole_measure("Savings at retirement, in today’s money", at_retirement),
        whole_measure("Needed, in today’s money", result.needed.real, key="needed"),
        Measure(
            "Plan to age", context.until_age, _age_in_years(plan, plan.months), matters=False, key="until"
        ),
        whole_measure("To leave", plan.leave, matters=False, key="leave"),
        runs_out._replace(key="runs_out"),
        whole_measure("Left, in today’s money", result.left.real, key=left_key),
        Measure("Markets in which it works", chance, matters=markets is not None, key="chance"),
    ]


def build_json_figures(result: Result, remedies: Remedies) -> dict[str, object]:
    """Return the figures of `result.json`, whose keys are permanent. Ages are in years."""
    plan = result.plan
    at_retirement = result.at_retirement
    totals = result.totals(result.last_month)
    return {
        "saving": json_amount(rounded(plan.own_saving, plan.places)),
        "spending": json_amount(rounded(plan.spending, plan.places)),
        "at_retirement": json_amount(at_retirement.nominal if at_retirement else None),
        "at_retirement_real": json_amount(at_retirement.real if at_retirement else None),
        "needed": json_amount(result.needed.nominal),
        "needed_real": json_amount(result.needed.real),
        "left": json_amount(result.left.nominal),
        "left_real": json_amount(result.left.real),
        "paid_in": json_amount(totals.paid_in),
        "taken_out": json_amount(totals.taken_out),
        "interest": json_amount(totals.interest),
        "retire": _json_age(plan, plan.working_months),
        "works": result.works,
        "runs_out_age": _json_age(plan, result.last_month if result.ran_out else None),
        "coast_age": _json_age(plan, result.coast_month),
        "remedies": None if result.works else _build_json_remedies(remedies),
    }


def _build_json_markets(plan: Plan, markets: Markets | None) -> dict[str, object]:
    """Return the figures of the simulated markets, which are all None if returns do not vary."""
    band = markets.bands([plan.working_months])[plan.working_months] if markets else None
    return {
        "chance": json_precise(markets.chance if markets else None),
        "early_runs_out_age": _json_age(plan, markets.early_run_out_month if markets else None),
        "low_at_retirement_real": json_amount(band.low if band else None),
        "high_at_retirement_real": json_amount(band.high if band else None),
        "safer_saving": json_amount(markets.safer_saving if markets else None),
        "safer_spending": json_amount(markets.safer_spending if markets else None),
    }


def _build_json_remedies(remedies: Remedies) -> dict[str, str | None]:
    """Return the saving, retirement age and spending that would each work, or None for one that cannot."""
    figures: dict[str, str | None] = {"saving": None, "retire": None, "spending": None}
    for question, remedy in remedies.items():
        if question is Question.SAVING:
            figures["saving"] = json_amount(remedy.saving)
        elif question is Question.AGE:
            figures["retire"] = _json_age(remedy, remedy.working_months)
        else:
            figures["spending"] = json_amount(remedy.spending)
    return figures


def _age_in_years(plan: Plan, month: int) -> Fraction:
    """Return the person's age at the end of this month of the plan."""
    return Fraction(plan.age + month, 12)


def _json_age(plan: Plan, month: int | None) -> str | None:
    return None if month is None else json_precise(_age_in_years(plan, month))
