"""The working: how the answer is worked out, in symbols and then in the person's own numbers.

    symbols.py   the formulas and steps that the other files share
    level.py     the working of a plan that one formula describes
    stages.py    the working of a plan that changes or stops, or that is run date by date
    checks.py    a spreadsheet formula and a financial calculator's keys, with which to check the answer

The working only explains a result. The answer itself comes from the engine.
"""

from ....finance.arithmetic import decimal_context
from ....finance.future_value.bank_account import BankAccount
from ....finance.future_value.formula_account import FormulaAccount
from ....finance.future_value.plan import Plan, Unknown
from ....finance.future_value.result import Result, try_project
from ....report.digits import shorten
from ....report.formulas import ONE, Number, Step, Working, build_step, signed_sum
from ....report.sentences import Sentences
from .checks import build_checks
from .level import LevelWorking
from .stages import DatedWorking, StagedWorking

_sentences = Sentences("future_value/working.txt")


def build_working(result: Result) -> Working:
    """Return the steps that lead to the answer, what their symbols mean, and ways to check the answer."""
    # A plan in whole cents is explained by its unrounded formula, and then one step for the rounding.
    unrounded = _try_project_unrounded(result)
    shown = unrounded or result
    with decimal_context(shown.account.digits):
        working = _choose_working(shown)
        lead_steps, other_steps = working.build_steps()
        level_working = working if isinstance(working, LevelWorking) else None
        sheet_formula, keystrokes = build_checks(shown, level_working, result)
    if unrounded and unrounded.future_value != result.future_value:
        lead_steps.append(_build_rounding_step(result, unrounded))
    meanings = _describe_symbols(result.plan)
    return shorten(Working(lead_steps, other_steps, meanings, sheet_formula, keystrokes))


def _try_project_unrounded(result: Result) -> Result | None:
    """Return the result that a plan in whole cents has without rounding, or None if that does not apply."""
    plan = result.plan
    if not plan.in_cents:
        return None
    if plan.solve is Unknown.TIME or result.ending.is_at_zero:
        # Rounding can move the moment at which these end, so unrounded steps could be of a different plan.
        return None
    return try_project(plan._replace(in_cents=False, stop_at_zero=False, spread=None))


def _choose_working(result: Result) -> LevelWorking | StagedWorking | DatedWorking:
    account = result.account
    if isinstance(account, BankAccount):
        return DatedWorking(result, account)
    if isinstance(account, FormulaAccount) and (result.plan.changes_in_term or result.stop):
        return StagedWorking(result, account)
    return LevelWorking(result)


def _build_rounding_step(result: Result, unrounded: Result) -> Step:
    """Return the step from the unrounded future value to the one in whole cents."""
    difference = result.future_value - unrounded.future_value
    addition = signed_sum([(unrounded.future_value, ONE), (difference, ONE)])
    return build_step(_sentences.rounding(), "FV", addition, Number(result.future_value))


def _describe_symbols(plan: Plan) -> dict[str, str]:
    """Return what each symbol means for this plan. The page lists only those that its steps use."""
    is_simple_until_added = plan.compounding > 0 and plan.has_simple_interest
    is_effective = plan.rate_is_effective and not is_simple_until_added
    return {
        "FV": "future value",
        "PV": "starting amount, negative when owed" if plan.pv < 0 else "starting amount",
        "PMT": "payment, negative when taken out" if plan.pmt < 0 else "payment",
        "B": "closing balance",
        "I": "interest",
        "A": "opening balance",
        "r": "effective annual rate" if is_effective else f"rate per {plan.unit}",
        "n": "compoundings a year",
        "t": f"{plan.unit}s",
        "p": "payments a year",
        "i": "rate per period",
        "N": "payments between two additions of interest" if is_simple_until_added else "number of periods",
        "g": f"rise in the payment each {plan.unit}",
        "Y": "whole years of payments",
        "m": "payments after those years",
        "f": "periods from the last payment to the end",
        "H": "years for which those payments are held, added up",
        "T": "years until interest is next added",
        "K": "what the known amounts grow to",
        "W": "what each 1 of the unknown amount grows to",
    }
