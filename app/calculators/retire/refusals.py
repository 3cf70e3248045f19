"""Why a question has no answer: the field to point at, and what would work."""

from collections.abc import Iterator
from contextlib import suppress

from ...finance.retirement.plan import NoAnswer, Obstacle, Plan, Question
from ...finance.retirement.result import answered
from ...finance.retirement.solve import least_savings
from ...report.sentences import Wording
from .report.told import AgeWriter

# Each obstacle's message is the macro of its name.
_say = Wording("retire/refusals.txt")
_FIELDS = {Question.SAVING: "retire", Question.SPENDING: "savings", Question.AGE: "spending"}
_USUAL_RETIREMENT = 67 * 12


def refusal_errors(obstacle: Obstacle, plan: Plan) -> dict[str, str]:
    if obstacle is Obstacle.FIGURES_TOO_LARGE:
        return {"rate": _say.figures_too_large()}
    write = AgeWriter(plan)
    if plan.question is Question.AGE:
        plan = plan._replace(retire=max(plan.age, min(_USUAL_RETIREMENT, plan.until - 12)))
    message = getattr(_say, obstacle.name.lower())
    ways = dict(_ways(plan, write)) if obstacle is not Obstacle.ANSWER_TOO_LARGE else {}
    retire = write.age(plan.retire) if plan.working_months else ""
    return {_FIELDS[plan.question]: message(plan.question, ways, retire, write.age(plan.until))}


def _ways(plan: Plan, write: AgeWriter) -> Iterator[tuple[str, str]]:
    """Values that would each give the question an answer."""
    with suppress(NoAnswer):
        yield "savings", write.brief(least_savings(plan))
    if (other := answered(plan._replace(question=Question.SPENDING))) and other.plan.spending:
        yield "spending", write.brief(other.plan.spending)
    if other := answered(plan._replace(question=Question.SAVING)):
        yield "saving", write.brief(other.plan.saving)
