"""Ways to check the answer with other tools, or why there is none."""

from contextlib import suppress

from ..finance.arithmetic import ZERO
from ..finance.plan import Solve
from ..finance.projection import Result, project
from ..finance.refusal import Refusal
from .keystrokes import Keystrokes, keystrokes_for
from .spreadsheet import Formula, spreadsheet_formula


def checks_for(result: Result) -> tuple[Formula, Keystrokes]:
    plan = result.plan
    if result.stop and plan.solve is Solve.FV and not plan.changes and not plan.in_advance:
        # The headline is then a length of time, which other tools can find.
        with suppress(Refusal):
            result = project(plan._replace(solve=Solve.TIME, fv=ZERO, spread=None))
    if plan.changes_in_term:
        return _neither("takes one payment and one rate, and this plan changes")
    if result.stop and result.plan.solve is Solve.FV:
        return _neither("would carry on past zero, and this plan stops there")
    return spreadsheet_formula(result), keystrokes_for(result)


def _neither(why: str) -> tuple[Formula, Keystrokes]:
    return Formula("", f"A single spreadsheet formula {why}."), Keystrokes(
        {}, remark=f"A financial calculator {why}."
    )
