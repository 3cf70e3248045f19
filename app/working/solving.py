"""How the unknown was found, for a plan whose balance takes more than one formula."""

from collections.abc import Iterator
from decimal import Decimal

from ..finance.arithmetic import ZERO, rounded
from ..finance.plan import Solve
from ..finance.projection import Result
from ..finance.rates import target_of
from ..finance.running import account_for
from ..words.figures import Writer
from .loan import payments_needed
from .notation import ONE, fixed, number, ratio, total
from .plain import PlainSteps
from .preliminaries import digits_needed
from .step import Step, step_of


def solving_steps(result: Result, digits: int) -> Iterator[Step]:
    plan, write = result.plan, Writer(result.plan)
    if plan.solve is Solve.RATE:
        title = f"No formula isolates the rate, so a search narrows in on {write.percent(plan.rate, 4)}"
        yield step_of(title, "rate", number(plan.rate, digits))
    elif plan.solve is Solve.TIME and (loan := list(payments_needed(result, digits))):
        yield from loan
    elif plan.solve is Solve.TIME and result.exact_term and not plan.in_cents:
        yield from PlainSteps(result).solved_term()
    elif plan.solve is Solve.TIME:
        title = f"Following the balance, the target is first reached after {write.duration(plan.term)}"
        yield step_of(title, "t", ratio(plan.term, digits))
    elif (amount := plan.solved_amount) is not None:
        known, target = account_for(plan.with_solved_amount(ZERO)).closing.balance, target_of(plan, plan.term)
        factor = account_for(plan.without_money().with_solved_amount(Decimal(1))).closing.balance
        digits = digits_needed(result.account, amount, (abs(known) + abs(target)) / abs(factor), Decimal(1))
        way = -1 if amount < 0 else 1
        parts = sorted((way * target, -way * known), reverse=True)
        gap = total([(part, ONE) for part in parts if part], digits)
        title = "Divide the gap to the target by what each 1 of this amount is worth at the end"
        name = "amount" if plan.solve is Solve.AMOUNT else plan.solve.name
        yield step_of(title, name, gap / number(factor, digits), fixed(rounded(abs(amount), plan.places)))
