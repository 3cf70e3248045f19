"""The result for programs: JSON and CSV. Keys and columns are permanent."""

import csv
import io
from decimal import Decimal
from fractions import Fraction

from ..finance.arithmetic import as_decimal, rounded
from ..finance.plan import Change, ChangeKind, Plan
from ..finance.projection import Result
from ..finance.schedule import Schedule
from ..words.notes.note import Note

MAX_CSV_ROWS = 50_000
_DECIMALS = 16


def _decimal(value: Decimal | None) -> str | None:
    return None if value is None else f"{value:f}"


def _precise(value: Decimal | Fraction | None, scale: int = 1) -> str | None:
    if value is None:
        return None
    return _decimal(rounded((as_decimal(value) if isinstance(value, Fraction) else value) * scale, _DECIMALS))


def _change(plan: Plan, change: Change) -> dict[str, object]:
    is_rate = change.kind is ChangeKind.RATE
    return {
        "change": change.kind.value,
        "after": _precise(change.after),
        "amount": _precise(change.amount, 100) if is_rate else _decimal(rounded(change.amount, plan.places)),
        "real": change.is_real,
    }


def result_json(result: Result, link: str, notes: list[Note]) -> dict[str, object]:
    plan = result.plan
    low, high = (end.future_value for end in result.low_and_high) if result.low_and_high else (None, None)
    return {
        "future_value": _decimal(result.future_value),
        "present_value": _decimal(result.present_value),
        "payment": _decimal(result.payment),
        "rate": _precise(plan.rate, 100),
        "term": _precise(plan.term),
        "exact_term": _precise(result.exact_term),
        "other_rate": _precise(result.other_rate, 100),
        "contributions": _decimal(result.contributions),
        "interest": _decimal(result.interest),
        "lump_sum_value": _decimal(result.lump_sum_value),
        "payments_value": _decimal(result.payments_value),
        "real_value": _decimal(result.real_value),
        "effective_annual_rate": None if plan.in_periods else _precise(result.effective_rate, 100),
        "payments": result.payments,
        "last_payment": _decimal(result.last_amount),
        "paid_in": _decimal(result.paid_in),
        "taken_out": _decimal(result.taken_out),
        "ended_at": _precise(result.stop.time) if result.stop else None,
        "solved_amount": _decimal(result.solved_amount) if plan.unknown_change else None,
        "changes": [_change(plan, change) for change in plan.changes],
        "runs_out_at_payment": result.runs_out_at_payment,
        "low_value": _decimal(low),
        "high_value": _decimal(high),
        "currency": plan.currency,
        "link": link,
        "notes": [note.text for note in notes],
    }


def columns(schedule: Schedule) -> list[str]:
    return [
        "period" if schedule.by_period else "year",
        "opening",
        "payments",
        "interest",
        "closing",
        "real_closing",
    ]


def schedule_csv(schedule: Schedule) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(columns(schedule))
    writer.writerows(row[:6] for row in schedule.all_rows())
    return text.getvalue()


def too_many_rows(schedule: Schedule, limit: int, file: str) -> dict[str, str]:
    """The error for a schedule too long to export, or none."""
    if schedule.length <= limit:
        return {}
    problem = f"Schedule has {schedule.length:,} rows, and a {file} holds at most {limit:,}"
    if schedule.account.plan.in_periods:
        return {
            "periods": f"{problem}. Enter fewer periods, or enter the plan in years for a yearly schedule"
        }
    return {"schedule": f"{problem}. Download the yearly schedule instead (schedule=yearly)"}
