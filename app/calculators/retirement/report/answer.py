"""The answer: its figure, the sentence that restates the plan, the remedies, and the bar."""

from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ....finance.arithmetic import ONE, rounded
from ....finance.retirement.plan import Change, NoSolution, Plan, Question, Reason
from ....finance.retirement.result import Result, project
from ....report.formatting import Formatter
from ....report.report import Answer, Bar, BarPart, Note, build_bar
from ....report.sentences import Sentences
from ..links import query_for_plan

# A result's figures in words, which is what the templates are given.


RULE_SHARE = Decimal("0.04")


class AgeWriter(Formatter):
    def __init__(self, plan: Plan) -> None:
        super().__init__(plan.locale, plan.currency)

    def age(self, months: int) -> str:
        """“67”, or “58 years 4 months”."""
        return self.duration(Fraction(months, 12)) if months % 12 else str(months // 12)

    def short_age(self, months: int) -> str:
        return f"{months // 12}y\N{NO-BREAK SPACE}{months % 12}m" if months % 12 else str(months // 12)


class ToldChange(NamedTuple):
    kind: str
    amount: str
    at: str  # empty if it is now, or has already begun
    to: str  # empty if it runs to the end
    is_real: bool


class RetirementContext:
    """Amounts are in today's money."""

    def __init__(self, result: Result) -> None:
        plan, formatter = result.plan, AgeWriter(result.plan)
        self.result, self.plan, self.formatter = result, plan, formatter
        self.question, self.is_retired = plan.question, not plan.working_months
        self.retire, self.until = formatter.age(max(plan.retire, plan.age)), formatter.age(plan.until)
        self.end = formatter.age(plan.age + result.last_month)
        self.retirement = formatter.duration(Fraction(plan.months - plan.working_months, 12))
        self.when = "now" if self.is_retired else f"at {self.retire}"
        self.savings, self.spending = (
            formatter.brief_money(plan.savings),
            formatter.brief_money(plan.spending),
        )
        self.saving, self.matched = (
            formatter.brief_money(plan.own_saving),
            formatter.brief_money(plan.matched),
        )
        self.rise = formatter.typed_percent(plan.rise)
        self.leave, self.left = formatter.brief_money(plan.leave), formatter.brief_money(result.left.real)
        self.changes = [change for change in plan.changes if change.amount and plan.months_of(change)]
        self.has_income = any(not change.is_outgoing for change in self.changes)

    @property
    def spare(self) -> Decimal | None:
        """At retirement, and negative for a gap. None if the money runs out by then."""
        pot = self.result.at_retirement
        return pot.real - self.result.needed.real if pot else None

    @property
    def short_of_leave(self) -> str:
        """Empty if it is less than a cent."""
        gap = rounded(self.plan.leave, self.plan.places) - self.result.left.real
        return self.formatter.brief_money(gap) if gap else ""

    @property
    def real_return(self) -> str:
        """In retirement."""
        return self.formatter.percent((ONE + self.plan.later_rate) / (ONE + self.plan.inflation) - ONE, 1)

    def age_after(self, month: int) -> str:
        return self.formatter.age(self.plan.age + month)

    def change(self, change: Change) -> ToldChange:
        plan, formatter = self.plan, self.formatter
        at = formatter.age(change.at) if change.at is not None and change.at > plan.age else ""
        to = formatter.age(change.to) if change.to is not None and change.to < plan.until else ""
        return ToldChange(change.kind, formatter.brief_money(change.amount), at, to, change.is_real)


def four_percent_pot(plan: Plan) -> Decimal:
    """What the 4% rule says that the spending needs, in today's money."""
    return plan.spending * 12 / RULE_SHARE


# Each has the macros `sentence` and `verdict`.
_WORKS, _SHORT, _RAN_OUT = (Sentences(f"retirement/endings/{it}.txt") for it in ("works", "short", "ran_out"))
_sentences = Sentences("retirement/answer.txt")

# By what is changed: a plan that works, or why there is none.
Remedies = dict[Question, Plan | Reason]


def ending_of(result: Result) -> Sentences:
    return _RAN_OUT if result.ran_out else _WORKS if result.works else _SHORT


def remedies_for(result: Result) -> Remedies:
    remedies: Remedies = {}
    for question in () if result.works else (Question.SAVING, Question.AGE, Question.SPENDING):
        try:
            remedies[question] = project(result.plan._replace(question=question)).plan._replace(
                question=Question.LASTS
            )
        except NoSolution as refusal:
            remedies[question] = refusal.reason
    return remedies


def answer_to(context: RetirementContext, remedies: Remedies) -> Answer:
    result, offers = context.result, [_offer(context, *remedy) for remedy in remedies.items()]
    sentence = ending_of(result).sentence(context)
    return Answer(_sentences.label(context), figure_of(context), sentence, not result.works, offers)


def figure_of(context: RetirementContext) -> str:
    match context.question:
        case Question.SAVING:
            return context.formatter.money(context.plan.saving)
        case Question.SPENDING:
            return context.formatter.money(context.plan.spending)
        case Question.AGE:
            return "Now" if context.is_retired else context.retire
    return "Yes" if context.result.works else "No"


def _offer(context: RetirementContext, question: Question, remedy: Plan | Reason) -> Note:
    if isinstance(remedy, Reason):
        return Note(_sentences.cannot_help(question, remedy.name.lower(), context))
    formatter = context.formatter
    words = {
        Question.SAVING: _sentences.save(formatter.brief_money(remedy.saving)),
        Question.AGE: _sentences.retire(formatter.age(remedy.retire), context.is_retired),
        Question.SPENDING: _sentences.spend(formatter.brief_money(remedy.spending)),
    }
    return Note("", words[question], query_for_plan(remedy))


def bars_of(context: RetirementContext) -> list[Bar]:
    """What there will be against what is needed, or where it comes from if the answer makes them equal."""
    result, plan, formatter, spare = context.result, context.plan, context.formatter, context.spare
    if not (pot := result.at_retirement) or spare is None or not (pot.real or spare):
        return []
    if spare < 0:
        title = _sentences.you_need(context, formatter.money(result.needed.real))
        parts = [BarPart("paid", "You have" if context.is_retired else "You will have", pot.real)]
        return [build_bar(title, [*parts, BarPart("interest", "Gap", -spare)], formatter)]
    title, working = _sentences.you_have(context, formatter.money(pot.real)), plan.working_months
    if context.question is Question.LASTS or (context.question is Question.SAVING and not plan.saving):
        parts = [BarPart("paid", "Needed", result.needed.real), BarPart("start", "To spare", spare)]
        return [build_bar(title, parts, formatter)]
    grown = result.worth(plan.savings * result.months.growth**working, working).real
    parts = [
        BarPart("start", "From savings now", grown),
        BarPart("paid", "From what is added", pot.real - grown),
    ]
    return [build_bar(title, parts, formatter)] if working and grown <= pot.real else []
