"""Ways to check the answer with other tools, or why there is none."""

from contextlib import suppress

from ..finance.arithmetic import ZERO
from ..finance.plan import Solve
from ..finance.projection import Result, project
from ..finance.refusal import Refusal
from ..words.figures import Writer
from .keystrokes import Keystrokes, keystrokes_for
from .spreadsheet import Formula, spreadsheet_formula


def checks_for(result: Result, exact: Result | None) -> tuple[Formula, Keystrokes]:
    """`exact` is the result unrounded."""
    plan = result.plan
    if plan.changes_in_term:
        return _neither("takes one payment and one rate, and this plan changes")
    if plan.is_simple:
        return _neither("compounds every period, and this plan earns simple interest")
    if result.stop and plan.solve is Solve.FV and not plan.in_advance:
        # The headline is then a length of time, which other tools can find.
        with suppress(Refusal):
            result = project(plan := plan._replace(solve=Solve.TIME, fv=ZERO, spread=None))
    if result.stop and plan.solve is Solve.FV:
        return _neither("would carry on past zero, and this plan stops there")
    if not plan.in_cents or plan.solve is Solve.TIME:
        return spreadsheet_formula(result), keystrokes_for(result)
    if not exact:
        return _neither("does not round as it goes, and this plan does")
    formula, keys = spreadsheet_formula(exact), keystrokes_for(exact)
    if plan.solve is Solve.FV and (moved := result.future_value - exact.future_value):
        write = Writer(plan)
        step = f"Rounding each row moves that by {write.change(moved)}, to {write.money(result.future_value)}"
        formula = formula._replace(remark=f"{formula.remark} {step}.") if formula.text else formula
        keys = keys._replace(last_steps=(step,))
    return formula, keys


def _neither(why: str) -> tuple[Formula, Keystrokes]:
    return Formula("", f"A single spreadsheet formula {why}."), Keystrokes(
        {}, remark=f"A financial calculator {why}."
    )
