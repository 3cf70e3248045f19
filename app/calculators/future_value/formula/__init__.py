"""How the answer is worked out: the formula for this case first, and then the steps behind it."""

from ....finance.arithmetic import decimal_context
from ....finance.future_value.bank_account import BankAccount
from ....finance.future_value.formula_account import FormulaAccount
from ....finance.future_value.plan import Plan, Unknown
from ....finance.future_value.result import Result, try_project
from ....report.formulas import ONE, Number, Step, Working, build_step, total
from .checks import checks_for
from .level import Level
from .stages import Dated, Stages
from .symbols import MOST_DIGITS, say


def build_working(result: Result) -> Working:
    plan = result.plan
    # Rounding can move the moment at which a plan ends, and then the unrounded steps would be of another.
    has_twin = plan.in_cents and plan.solve is not Unknown.TIME and not result.ending.is_at_zero
    twin = try_project(plan._replace(in_cents=False, stop_at_zero=False, spread=None)) if has_twin else None
    shown = twin or result
    with decimal_context(shown.account.digits):
        writer = _writer(shown)
        lead, steps = writer.steps()
        sheet, keys = checks_for(shown, writer if isinstance(writer, Level) else None, result)
    remarks = [say.too_sensitive()] if writer.digits >= MOST_DIGITS else []
    return Working([*lead, *_rounding(result, twin)], steps, _meanings(plan), sheet, keys, remarks)


def _writer(result: Result) -> Level | Stages | Dated:
    if isinstance(account := result.account, BankAccount):
        return Dated(result, account)
    if isinstance(account, FormulaAccount) and (result.plan.changes_in_term or result.stop):
        return Stages(result, account)
    return Level(result)


def _rounding(result: Result, twin: Result | None) -> list[Step]:
    if not twin or not (moved := result.future_value - twin.future_value):
        return []
    worked = total([(twin.future_value, ONE), (moved, ONE)])
    return [build_step(say.rounding(), "FV", worked, Number(result.future_value))]


def _meanings(plan: Plan) -> dict[str, str]:
    is_dated = plan.compounding > 0 and plan.is_simple
    return {
        "FV": "future value",
        "PV": "starting amount, negative when owed" if plan.pv < 0 else "starting amount",
        "PMT": "payment, negative when taken out" if plan.pmt < 0 else "payment",
        "B": "closing balance",
        "I": "interest",
        "A": "opening balance",
        "r": "effective annual rate" if plan.rate_is_effective and not is_dated else f"rate per {plan.unit}",
        "n": "compoundings a year",
        "t": f"{plan.unit}s",
        "p": "payments a year",
        "i": "rate per period",
        "N": "payments between two additions of interest" if is_dated else "number of periods",
        "g": f"rise in the payment each {plan.unit}",
        "Y": "whole years of payments",
        "m": "payments after those years",
        "f": "periods from the last payment to the end",
        "H": "years for which those payments are held, added up",
        "T": "years until interest is next added",
        "K": "what the known amounts grow to",
        "W": "what each 1 of the unknown amount grows to",
    }
