"""The answer: its figure, the sentence that restates the plan, the remedies, and the bar."""

from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ....finance.arithmetic import ONE, rounded
from ....finance.retirement.plan import Change, NoAnswer, Obstacle, Plan, Question
from ....finance.retirement.result import Result, run
from ....report.formatting import Writer
from ....report.report import Answer, Bar, Note, Part, bar_of
from ....report.sentences import Wording
from ..links import query_of

# A result's figures in words, which is what the templates are given.


RULE_SHARE = Decimal("0.04")


class AgeWriter(Writer):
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


class Told:
    """Amounts are in today's money."""

    def __init__(self, result: Result) -> None:
        plan, write = result.plan, AgeWriter(result.plan)
        self.result, self.plan, self.write = result, plan, write
        self.question, self.is_retired = plan.question, not plan.working_months
        self.retire, self.until = write.age(max(plan.retire, plan.age)), write.age(plan.until)
        self.end = write.age(plan.age + result.last_month)
        self.retirement = write.duration(Fraction(plan.months - plan.working_months, 12))
        self.when = "now" if self.is_retired else f"at {self.retire}"
        self.savings, self.spending = write.brief(plan.savings), write.brief(plan.spending)
        self.saving, self.matched = write.brief(plan.own_saving), write.brief(plan.matched)
        self.rise = write.typed_percent(plan.rise)
        self.leave, self.left = write.brief(plan.leave), write.brief(result.left.today)
        self.changes = [change for change in plan.changes if change.amount and plan.months_of(change)]
        self.has_income = any(not change.is_outgoing for change in self.changes)

    @property
    def spare(self) -> Decimal | None:
        """At retirement, and negative for a gap. None if the money runs out by then."""
        pot = self.result.at_retirement
        return pot.today - self.result.needed.today if pot else None

    @property
    def short_of_leave(self) -> str:
        """Empty if it is less than a cent."""
        gap = rounded(self.plan.leave, self.plan.places) - self.result.left.today
        return self.write.brief(gap) if gap else ""

    @property
    def real_return(self) -> str:
        """In retirement."""
        return self.write.percent((ONE + self.plan.later_rate) / (ONE + self.plan.inflation) - ONE, 1)

    def age_after(self, month: int) -> str:
        return self.write.age(self.plan.age + month)

    def change(self, change: Change) -> ToldChange:
        plan, write = self.plan, self.write
        at = write.age(change.at) if change.at is not None and change.at > plan.age else ""
        to = write.age(change.to) if change.to is not None and change.to < plan.until else ""
        return ToldChange(change.kind, write.brief(change.amount), at, to, change.is_real)


def four_percent_pot(plan: Plan) -> Decimal:
    """What the 4% rule says that the spending needs, in today's money."""
    return plan.spending * 12 / RULE_SHARE


# Each has the macros `sentence` and `verdict`.
_WORKS, _SHORT, _RAN_OUT = (Wording(f"retirement/endings/{it}.txt") for it in ("works", "short", "ran_out"))
_say = Wording("retirement/answer.txt")

# By what is changed: a plan that works, or why there is none.
Remedies = dict[Question, Plan | Obstacle]


def ending_of(result: Result) -> Wording:
    return _RAN_OUT if result.ran_out else _WORKS if result.works else _SHORT


def remedies_for(result: Result) -> Remedies:
    remedies: Remedies = {}
    for question in () if result.works else (Question.SAVING, Question.AGE, Question.SPENDING):
        try:
            remedies[question] = run(result.plan._replace(question=question)).plan._replace(
                question=Question.LASTS
            )
        except NoAnswer as refusal:
            remedies[question] = refusal.obstacle
    return remedies


def answer_to(told: Told, remedies: Remedies) -> Answer:
    result, offers = told.result, [_offer(told, *remedy) for remedy in remedies.items()]
    sentence = ending_of(result).sentence(told)
    return Answer(_say.label(told), figure_of(told), sentence, not result.works, offers)


def figure_of(told: Told) -> str:
    match told.question:
        case Question.SAVING:
            return told.write.money(told.plan.saving)
        case Question.SPENDING:
            return told.write.money(told.plan.spending)
        case Question.AGE:
            return "Now" if told.is_retired else told.retire
    return "Yes" if told.result.works else "No"


def _offer(told: Told, question: Question, remedy: Plan | Obstacle) -> Note:
    if isinstance(remedy, Obstacle):
        return Note(_say.cannot_help(question, remedy.name.lower(), told))
    write = told.write
    words = {
        Question.SAVING: _say.save(write.brief(remedy.saving)),
        Question.AGE: _say.retire(write.age(remedy.retire), told.is_retired),
        Question.SPENDING: _say.spend(write.brief(remedy.spending)),
    }
    return Note("", words[question], query_of(remedy))


def bars_of(told: Told) -> list[Bar]:
    """What there will be against what is needed, or where it comes from if the answer makes them equal."""
    result, plan, write, spare = told.result, told.plan, told.write, told.spare
    if not (pot := result.at_retirement) or spare is None or not (pot.today or spare):
        return []
    if spare < 0:
        title = _say.you_need(told, write.money(result.needed.today))
        parts = [Part("paid", "You have" if told.is_retired else "You will have", pot.today)]
        return [bar_of(title, [*parts, Part("interest", "Gap", -spare)], write)]
    title, working = _say.you_have(told, write.money(pot.today)), plan.working_months
    if told.question is Question.LASTS or (told.question is Question.SAVING and not plan.saving):
        parts = [Part("paid", "Needed", result.needed.today), Part("start", "To spare", spare)]
        return [bar_of(title, parts, write)]
    grown = result.worth(plan.savings * result.months.growth**working, working).today
    parts = [Part("start", "From savings now", grown), Part("paid", "From what is added", pot.today - grown)]
    return [bar_of(title, parts, write)] if working and grown <= pot.today else []
