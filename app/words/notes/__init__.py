"""What a careful reader should know about this result."""

from ...service import Calculation
from ..figures import Writer
from . import debts, method, typed, zero
from .note import Note


def notes_on(calculation: Calculation) -> list[Note]:
    result, write = calculation.result, Writer(calculation.result.plan)
    writers = (
        typed.small_rate,
        debts.unlikely_debt,
        debts.charges_on_debt,
        debts.simple_debt,
        debts.lenders_payments,
        method.near_target,
        method.other_rate,
        zero.ways_to_last,
        zero.stopped,
        typed.unreached_changes,
        typed.no_inflation,
        typed.level_withdrawals,
        method.part_period,
        method.other_method,
    )
    return [
        *typed.ignored_note(calculation.unused.names),
        *(
            typed.doubt_note(doubt, result.plan._replace(stop_at_zero=result.any_stops))
            for doubt in calculation.doubts
        ),
        *zero.past_zero(result, calculation.if_stopped, write),
        *debts.unrounded(calculation.if_rounded, write),
        *(note for writer in writers for note in writer(result, write)),
    ]
