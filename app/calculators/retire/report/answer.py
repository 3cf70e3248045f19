"""The answer: its figure, the sentence that restates the plan, the remedies, and the bar."""

from ....finance.retirement.plan import NoAnswer, Obstacle, Plan, Question
from ....finance.retirement.result import Result, run
from ....report.report import Answer, Bar, Note, Part, bar_of
from ....report.sentences import Wording
from ..link import query_of
from .told import Told

# Each has the macros `sentence` and `verdict`.
_WORKS, _SHORT, _RAN_OUT = (Wording(f"retire/endings/{it}.txt") for it in ("works", "short", "ran_out"))
_say = Wording("retire/answer.txt")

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
