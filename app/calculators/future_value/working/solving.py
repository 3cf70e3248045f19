"""How the unknown was found, for a plan whose balance takes more than one formula."""

from collections.abc import Iterator

from ....finance.arithmetic import rounded
from ....finance.future_value.plan import Solve
from ....finance.future_value.result import Result
from ....finance.future_value.solve import parts_of
from ....finance.future_value.timeline import target_of
from ....report.formulas import Number, Step, Symbol, number
from .formulas import FV
from .level import Level, searched_rate, searched_time
from .numbers import digits_needed, say, worked


def solving_steps(result: Result, digits: int) -> Iterator[Step]:
    plan = result.plan
    if plan.solve is Solve.RATE:
        yield searched_rate(result, digits)
    elif plan.solve is Solve.TIME:
        yield from (
            Level(result).time()
            if result.exact_term and not plan.in_cents
            else [searched_time(result, digits)]
        )
    elif (amount := plan.solved_amount) is not None:
        known, factor, size = parts_of(plan._replace(in_cents=False))
        target = target_of(plan, plan.term)
        digits = digits_needed(result.account, (target - known) / factor, size / abs(factor))
        values = {
            name: number(value, digits) for name, value in (("FV", target), ("K", known), ("W", factor))
        }
        name, formula = "amount" if plan.unknown_change else plan.solve.name, (FV - Symbol("K")) / Symbol("W")
        yield worked(say.for_the_amount(), name, formula, values, Number(rounded(amount, plan.places)))
