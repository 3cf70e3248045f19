"""The result's JSON. Its keys are permanent."""

from ....finance.arithmetic import rounded
from ....finance.future_value.plan import Change, ChangeKind
from ....finance.future_value.result import Result
from ....report.formatting import json_amount, json_precise


def figures_of(result: Result) -> dict[str, object]:
    plan = result.plan
    low, high = (end.future_value for end in result.low_and_high) if result.low_and_high else (None, None)
    amounts = {
        "future_value": result.future_value,
        "present_value": result.present_value,
        "payment": result.payment,
        "contributions": result.contributions,
        "interest": result.interest,
        "lump_sum_value": result.lump_sum_value,
        "payments_value": result.payments_value,
        "real_value": result.real_value,
        "last_payment": result.last_amount,
        "paid_in": result.paid_in,
        "taken_out": result.taken_out,
        "solved_amount": result.solved_amount if plan.unknown_change else None,
        "low_value": low,
        "high_value": high,
    }
    return {key: json_amount(amount) for key, amount in amounts.items()} | {
        "rate": json_precise(plan.rate, 100),
        "term": json_precise(plan.term),
        "exact_term": json_precise(result.exact_term),
        "other_rate": json_precise(result.other_rate, 100),
        "effective_annual_rate": None if plan.in_periods else json_precise(result.effective_rate, 100),
        "payments": result.payments,
        "ended_at": json_precise(result.ending.time) if result.ending.is_at_zero else None,
        "runs_out_at_payment": result.runs_out_at_payment,
        "changes": [_change(change, plan.places) for change in plan.changes],
    }


def _change(change: Change, places: int) -> dict[str, object]:
    is_rate = change.kind is ChangeKind.RATE
    return {
        "change": change.kind.value,
        "after": json_precise(change.after),
        "amount": json_precise(change.amount, 100)
        if is_rate
        else json_amount(rounded(change.amount, places)),
        "real": change.is_real,
    }
