"""The plan's answer: its figure, the sentence that restates the plan, the remedies and the bar.

It also holds `RetirementContext`, the result in words, which the rest of the report and the working share.
"""

from collections.abc import Collection
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ....finance.arithmetic import ONE, rounded
from ....finance.retirement.plan import Change, ChangeKind, Plan, Question
from ....finance.retirement.result import Result, try_project
from ....report.formatting import Formatter
from ....report.report import Answer, Bar, BarPart, Note, build_bar
from ....report.sentences import Sentences
from ..links import query_for_plan

_sentences = Sentences("retirement/answer.txt")
_works_sentences = Sentences("retirement/endings/works.txt")
_short_sentences = Sentences("retirement/endings/short.txt")
_ran_out_sentences = Sentences("retirement/endings/ran_out.txt")

_MAX_NAMED_CHANGES = 2  # in the answer's sentence; the list under the chart has them all

# The plans that work in place of one that does not, by the quantity that each one changes.
Remedies = dict[Question, Plan]


class RetirementFormatter(Formatter):
    """A formatter for a plan's locale and currency, which can also write ages."""

    def __init__(self, plan: Plan) -> None:
        super().__init__(plan.locale, plan.currency)

    def whole_money(self, amount: Decimal) -> str:
        """Format an amount in whole units and without its sign, unless that would make it look like zero."""
        return self.brief_money(rounded(amount, 0) or amount)

    def age(self, months: int) -> str:
        """Return an age for a sentence, such as "67" or "58 years 4 months"."""
        years, odd_months = divmod(months, 12)
        return self.duration(Fraction(months, 12)) if odd_months else str(years)

    def short_age(self, months: int) -> str:
        """Return an age for a table or a chart, such as "67" or "58y 4m"."""
        years, odd_months = divmod(months, 12)
        return f"{years}y\N{NO-BREAK SPACE}{odd_months}m" if odd_months else str(years)


class ChangeInWords(NamedTuple):
    """A monthly income or cost, or a one-off, formatted for the sentence templates."""

    kind: str  # the value of a `ChangeKind`
    amount: str
    start_age: str  # empty if it is now, or has already begun
    end_age: str  # empty if it runs to the end of the plan
    is_real: bool  # whether the amount is in today's money


class RetirementContext:
    """A result with its figures formatted, as the sentence templates get it. Amounts are in today's money."""

    def __init__(self, result: Result) -> None:
        plan = result.plan
        formatter = RetirementFormatter(plan)
        self.result = result
        self.plan = plan
        self.formatter = formatter
        self.question = plan.question
        self.is_retired = plan.working_months == 0

        self.retire_age = formatter.age(max(plan.retire, plan.age))
        self.until_age = formatter.age(plan.until)  # to which the money should last
        self.end_age = formatter.age(plan.age + result.last_month)  # sooner than that if it runs out
        self.when_retiring = "now" if self.is_retired else f"at {self.retire_age}"
        self.retirement_length = formatter.duration(Fraction(plan.months - plan.working_months, 12))

        # The inputs keep any cents, for the working and the list of inputs. Sentences use `whole_money`.
        self.savings = formatter.brief_money(plan.savings)  # already saved
        self.saving = formatter.brief_money(plan.own_saving)  # a month, without the employer's match
        self.spending = formatter.brief_money(plan.spending)  # a month
        self.leave = formatter.brief_money(plan.leave)  # what should be left at the end

        self.left = formatter.whole_money(result.left.real)  # what is left at the end

        # A change with no amount, or one that falls outside the plan, has no effect.
        self.changes = [change for change in plan.changes if change.amount and plan.months_of(change)]

    @property
    def main_changes(self) -> list[ChangeInWords]:
        """The few changes that the answer names: incomes before others, and then those that move most."""

        def importance(change: Change) -> tuple[bool, Decimal]:
            return change.kind is ChangeKind.INCOME, change.amount * len(self.plan.months_of(change))

        ranked = sorted(self.changes, key=importance, reverse=True)
        return [self.describe_change(change) for change in ranked[:_MAX_NAMED_CHANGES]]

    @property
    def saved_and_needed(self) -> tuple[Decimal, Decimal] | None:
        """The savings at retirement and what is needed then, or None if the money has run out by then.

        They are in whole units, unless that would hide the gap of a plan that fails.
        """
        if self.result.at_retirement is None:
            return None
        saved = self.result.at_retirement.real
        needed = self.result.needed.real
        if not self.result.works and rounded(saved, 0) == rounded(needed, 0):
            return saved, needed
        return rounded(saved, 0), rounded(needed, 0)

    @property
    def short_of_leave(self) -> str:
        """How far what is left falls short of what should be left. It is empty if that rounds to zero."""
        gap = rounded(self.plan.leave, 0) - rounded(self.result.left.real, 0)
        return self.formatter.whole_money(gap) if gap else ""

    @property
    def real_return(self) -> str:
        """The yearly return in retirement, after inflation."""
        return self.formatter.percent(
            (ONE + self.plan.return_in_retirement) / (ONE + self.plan.inflation) - ONE, 1
        )

    @property
    def has_income_before_retiring(self) -> bool:
        """Whether a monthly income is paid during the months of work, when it goes into the savings."""
        changes = self.changes_during(range(1, self.plan.working_months + 1))
        return any(change.kind is ChangeKind.INCOME for change in changes)

    def changes_during(self, months: Collection[int]) -> list[Change]:
        """Return the changes that are paid in any of these months."""
        return [
            change for change in self.changes if any(month in months for month in self.plan.months_of(change))
        ]

    def age_after(self, month: int) -> str:
        """Return the person's age at the end of this month of the plan."""
        return self.formatter.age(self.plan.age + month)

    def describe_change(self, change: Change) -> ChangeInWords:
        """Return a change for the templates, with only those ages that fall within the plan."""
        start_age = end_age = ""
        if change.at is not None and change.at > self.plan.age:
            start_age = self.formatter.age(change.at)
        if change.to is not None and change.to < self.plan.until:
            end_age = self.formatter.age(change.to)
        amount = self.formatter.whole_money(change.amount)
        return ChangeInWords(change.kind, amount, start_age, end_age, change.is_real)


def build_answer(context: RetirementContext, remedies: Remedies) -> Answer:
    """Return the headline figure with its label, the sentence for how the plan ends, and any remedies."""
    result = context.result
    if result.ran_out:
        sentence = _ran_out_sentences.sentence(context)
    elif result.works:
        sentence = _works_sentences.sentence(context)
    else:
        sentence = _short_sentences.sentence(context)
    return Answer(
        label=_sentences.label(context),
        figure=format_answer(context),
        sentence=sentence,
        is_warning=not result.works,
        remedies=[_describe_remedy(context, question, remedy) for question, remedy in remedies.items()],
    )


def format_answer(context: RetirementContext) -> str:
    """Return the answer to the plan's question, as the headline shows it."""
    match context.question:
        case Question.LASTS:
            # "58 years 4 months" is plainly an age, and "90" alone is not.
            return f"age {context.end_age}" if context.end_age.isdecimal() else context.end_age
        case Question.SAVING:
            return context.formatter.money(context.plan.saving)
        case Question.SPENDING:
            return context.formatter.money(context.plan.spending)
        case Question.AGE:
            return "Now" if context.is_retired else context.retire_age


def describe_verdict(context: RetirementContext) -> str:
    """Return how the plan ends, in few enough words for a table's cell."""
    result = context.result
    if result.ran_out:
        return _ran_out_sentences.verdict(context.formatter.short_age(context.plan.age + result.last_month))
    return _works_sentences.verdict(context.until_age) if result.works else _short_sentences.verdict()


def find_remedies(result: Result) -> Remedies:
    """Return each saving, retirement age and spending that would alone make a failing plan work."""
    if result.works:
        return {}
    remedies: Remedies = {}
    for question in (Question.SAVING, Question.AGE, Question.SPENDING):
        if solved := try_project(result.plan._replace(question=question)):
            # The remedy's link asks "Am I on track?" again, with the solved quantity as an input.
            remedies[question] = solved.plan._replace(question=Question.LASTS)
    return remedies


def _describe_remedy(context: RetirementContext, question: Question, remedy: Plan) -> Note:
    """Return a link to the plan that works."""
    formatter = context.formatter
    if question is Question.SAVING:
        action = _sentences.save(context, formatter.brief_money(remedy.saving))
    elif question is Question.AGE:
        action = _sentences.retire(context, formatter.age(remedy.retire))
    else:
        action = _sentences.spend(formatter.brief_money(remedy.spending))
    return Note("", action, query_for_plan(remedy))


def build_bars(context: RetirementContext) -> list[Bar]:
    """Return a bar that sets the savings at retirement against what is needed, if there is anything to show.

    Where solving the plan has made those two equal, the bar shows where the savings come from instead.
    """
    result = context.result
    plan = context.plan
    formatter = context.formatter
    if context.saved_and_needed is None:
        return []
    saved, needed = context.saved_and_needed
    surplus = saved - needed
    if saved == 0 and surplus == 0:
        return []

    if surplus < 0:
        title = _sentences.you_need(context, formatter.money(needed))
        saved_label = "You have" if context.is_retired else "You will have"
        parts = [BarPart("paid", saved_label, saved), BarPart("short", "Gap", -surplus)]
        return [build_bar(title, parts, formatter)]

    title = _sentences.you_have(context, formatter.money(saved))
    needs_no_saving = context.question is Question.SAVING and not plan.saving
    if context.question is Question.LASTS or needs_no_saving:
        parts = [BarPart("end", "Needed", needed), BarPart("paid", "To spare", surplus)]
        return [build_bar(title, parts, formatter)]

    growth = result.monthly.growth**plan.working_months
    from_savings = rounded(result.to_nominal_and_real(plan.savings * growth, plan.working_months).real, 0)
    # A bar cannot show a negative part, which there is when costs take out more than saving adds.
    if context.is_retired or from_savings > saved:
        return []
    parts = [
        BarPart("start", "From savings now", from_savings),
        BarPart("paid", "From what is added", saved - from_savings),
    ]
    return [build_bar(title, parts, formatter)]
