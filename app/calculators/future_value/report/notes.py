"""The notes: remarks on a result that a person might act on.

Each `_note_…` function yields its notes if they apply, and otherwise nothing. Many notes offer a changed
plan as a link, which is given only if that plan has a result.
"""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from ....finance.arithmetic import ONE, ZERO, as_decimal, rounded
from ....finance.future_value.plan import ChangeKind, Method, Plan, Unknown
from ....finance.future_value.result import Result, try_project
from ....finance.future_value.timeline import target_balance
from ....finance.limits import MAX_SUSPECT_RATE
from ....finance.rates import Compounding
from ....inputs.form import frequency_label
from ....report.formatting import SOLVED_RATE_PLACES
from ....report.report import Note, Section
from ....report.sentences import Sentences
from ..form import FutureValueForm
from ..links import query_for_result
from .answer import (
    ENDING_SENTENCES,
    build_answer,
    describe_flow,
    describe_moment,
    describe_rate,
    find_applied_changes,
    formatter_for,
    period_name,
)

_sentences = Sentences("future_value/notes.txt")


def build_notes(form: FutureValueForm, result: Result) -> list[Note]:
    """Return the notes that apply to a result, the most pressing first."""
    return [
        *_note_rate_type_mismatch(form, result.plan),
        *_note_small_rate(result.plan),
        *_note_payments_pass_target(result),
        *_note_unused_changes(result),
        *_note_missing_inflation(result),
        *_note_lasting_withdrawal(result),
        *_note_last_amount(result),
        *_note_inexact_ending(result),
        *_note_loan_calculator(form, result),
        *_note_zero_balance(result),
        *_note_whole_payments(result),
        *_note_part_period(result),
        *_note_second_rate(result),
        *_note_other_method(result),
        *_note_debt_pitfalls(result),
        *_note_level_withdrawals(result),
        *_note_retirement_calculator(form, result.plan),
    ]


def _offer_plan(text: str, action: str, plan: Plan, section: Section = Section.ANSWER) -> Note:
    """Return a note with a link, worded as `action`, to `plan`. A plan with no result gets no link."""
    result = try_project(plan)
    if result is None:
        return Note(text, section=section)
    return Note(text, action, query_for_result(result), section)


def _note_rate_type_mismatch(form: FutureValueForm, plan: Plan) -> Iterator[Note]:
    """Point out a rate that was typed with APY, AER or APR, but is being used as the other type of rate."""
    parsed = form.rate.parsed
    if not parsed or not parsed.unit:
        return
    unused = form.unused_names()
    if "rate" in unused or "rate_type" in unused:
        return
    is_effective = parsed.unit != "apr"
    if is_effective != plan.rate_is_effective:
        text = _sentences.rate_type_mismatch(form.rate.typed_text.strip(), is_effective)
        action = f"Recalculate as an {parsed.unit.upper()}"
        yield _offer_plan(text, action, plan._replace(rate_is_effective=is_effective))


def _note_small_rate(plan: Plan) -> Iterator[Note]:
    """Ask whether a very small rate was meant to be 100 times as large."""
    if plan.solve is not Unknown.RATE and 0 < abs(plan.rate) <= MAX_SUSPECT_RATE:
        formatter = formatter_for(plan)
        likely_rate = plan.rate * 100
        likely_text = formatter.typed_percent(likely_rate)
        text = _sentences.small_rate(formatter.typed_percent(plan.rate), likely_text)
        yield _offer_plan(text, f"Use {likely_text}", plan._replace(rate=likely_rate))


def _note_payments_pass_target(result: Result) -> Iterator[Note]:
    """Explain a present value that is a debt because the payments alone pass the target."""
    plan = result.plan
    if plan.solve is Unknown.PV and result.present_value < 0 < plan.fv and result.paid_in:
        rate_changes = tuple(change for change in plan.changes if change.kind is ChangeKind.RATE)
        target_alone = plan.without_money()._replace(in_cents=False, changes=rate_changes)
        yield _offer_plan(_sentences.payments_pass_target(), "Value the target alone", target_alone)


def _note_unused_changes(result: Result) -> Iterator[Note]:
    """Point out changes that have no effect: they come after the end, or nothing falls due under them."""
    plan = result.plan
    applied = find_applied_changes(result)
    unused = [change for index, change in enumerate(plan.changes) if index not in applied]
    late = [change for change in unused if change.after > result.ending.time]
    idle = [change for change in unused if change.after <= result.ending.time]
    if late:
        yield Note(_sentences.after_the_end(len(late), describe_moment(plan, late[0].after)))
    if idle:
        yield Note(_sentences.no_effect(len(idle), describe_moment(plan, idle[0].after)))


def _note_missing_inflation(result: Result) -> Iterator[Note]:
    """Point out that "in today's money" was chosen without an inflation rate."""
    if result.plan.inflation:
        return
    if result.plan.fv_is_real or any(change.is_real for change in find_applied_changes(result).values()):
        yield Note(_sentences.no_inflation())


def _note_last_amount(result: Result) -> Iterator[Note]:
    """Give the last amount, where it is the one that leaves exactly zero."""
    if result.account.stops_by_interest:
        yield Note(_sentences.stopped_by_interest())
        return
    last = result.ending.last
    if not result.account.emptied_by or last is None:
        return
    formatter = formatter_for(result.plan)
    is_cut = abs(last.paid) < abs(last.due)
    # Making up for years of rounding can turn the last amount the other way, so its own sign comes first.
    is_taken_out = last.paid < 0 if last.paid else last.due < 0
    ending_sentences = ENDING_SENTENCES[result.ending.kind]
    text = ending_sentences.last_amount(
        formatter.unsigned_money(last.paid),
        formatter.unsigned_money(last.due) if is_cut else "",
        describe_moment(result.plan, last.time),
        is_taken_out,
    )
    yield Note(text)


def _note_inexact_ending(result: Result) -> Iterator[Note]:
    """Point out a plan that ends before its solved term does, or that rounding takes off its target."""
    plan = result.plan
    if plan.solve is Unknown.TIME and result.ending.time != plan.term:
        yield Note(_sentences.counts_to_period_end(period_name(plan)))
    if plan.in_cents and plan.solve not in (Unknown.FV, Unknown.TIME):
        gap = result.future_value - rounded(target_balance(plan, plan.term), plan.places)
        if gap:
            yield Note(_sentences.near_target(formatter_for(plan).unsigned_money(gap), gap > 0))


def _note_loan_calculator(form: FutureValueForm, result: Result) -> Iterator[Note]:
    """Point someone who is repaying a debt to the loan calculator. No figure is carried over."""
    plan = result.plan
    is_repaying = result.present_value < 0 < result.payment and not result.taken_out
    # The loan calculator takes no negative rate.
    has_negative_rate = result.account.stage_rates[0].net < 0
    if is_repaying and plan.fv <= 0 and not plan.in_periods and not has_negative_rate:
        yield Note(_sentences.see_loan(), "Open the loan calculator", form.format_query, calculator="loan")


def _note_lasting_withdrawal(result: Result) -> Iterator[Note]:
    """For money that runs out early, offer the withdrawal with which it would last the whole term."""
    plan = result.plan
    if not result.stop or not result.falls_short:
        return
    # Solve for the largest of the withdrawals that were due when the money ran out.
    amounts_due = result.account.timeline.amounts_due(result.stop.tick)
    stream, _ = min(amounts_due, key=lambda stream_and_amount: stream_and_amount[1])
    plan_to_zero = plan._replace(fv=ZERO, fv_is_real=False)
    if stream.change_index is None:
        start_time = Fraction(0)
        lasting = try_project(plan_to_zero.with_unknown(Unknown.PMT))
    else:
        change = plan.changes[stream.change_index]
        start_time = change.after
        lasting = try_project(plan_to_zero.with_unknown(Unknown.AMOUNT, change))

    # It is no remedy if the balance still passes zero on the way, or if the amount is not a withdrawal.
    if lasting is None or lasting.crossing or lasting.solved_amount is None or lasting.solved_amount >= 0:
        return
    text = _sentences.lasting_withdrawal(
        formatter_for(plan).duration(plan.term),
        describe_flow(lasting, stream.change_index),
        describe_moment(plan, start_time),
        len(find_applied_changes(lasting).keys() - find_applied_changes(result).keys()),
    )
    yield Note(text, "Make it last", query_for_result(lasting))


def _note_zero_balance(result: Result) -> Iterator[Note]:
    """Say that the plan stopped at zero or carried on past it, and offer the opposite choice."""
    plan = result.plan
    if result.stop and plan.solve is Unknown.FV and result.unpaid != 0:
        # `unpaid` is None here when it is too large to show.
        formatter = formatter_for(plan)
        unpaid = "" if result.unpaid is None else formatter.money(result.unpaid)
        text = _sentences.left_unpaid(formatter.duration(plan.term), unpaid, result.stop.runs_out)
        yield _offer_plan(text, "Carry on past zero", plan._replace(stop_at_zero=False), Section.CHART)
    elif result.crossing and not result.stop:
        text = _sentences.past_zero(describe_moment(plan, result.crossing.time), result.crossing.runs_out)
        if plan.may_stop:
            yield _offer_plan(text, "Stop at zero", plan._replace(stop_at_zero=True))
        else:
            yield Note(text)
    elif plan.may_stop and not plan.stops and plan.spread:
        # The plan itself stays clear of zero, but at the lower or the higher rate it may not.
        stopping = try_project(plan._replace(stop_at_zero=True))
        if stopping and stopping.any_stops:
            text = _sentences.spread_past_zero()
            yield Note(text, "Stop at zero", query_for_result(stopping), Section.CHART)


def _note_whole_payments(result: Result) -> Iterator[Note]:
    """Give the formula's fractional number of payments, where the solved time rounds it up."""
    plan = result.plan
    if not result.exact_term or not plan.pmt or plan.in_cents:
        return
    exact_count = result.exact_term * plan.frequency
    short_count = rounded(exact_count, 2)
    if short_count == result.payments:
        return
    formatter = formatter_for(plan)
    looks_whole = short_count % 1 == 0
    if looks_whole and not plan.fv_is_real:
        # A future value that was rounded up for display, and is now the target, takes one period more.
        earlier_term = plan.term - Fraction(1, plan.frequency)
        earlier = try_project(plan.with_unknown(Unknown.FV)._replace(term=earlier_term))
        if earlier and earlier.future_value == plan.fv:
            yield Note(
                _sentences.short_by_rounding(
                    formatter.duration(earlier_term), formatter.money(earlier.future_value)
                )
            )
            return
    exact_text = formatter.number(exact_count, 4 if looks_whole else 2)
    yield Note(_sentences.whole_payments(formatter.number(result.payments), exact_text))


def _note_part_period(result: Result) -> Iterator[Note]:
    """Explain a term that ends between two payments, and give the figure that a spreadsheet would."""
    plan = result.plan
    if not plan.has_part_period or result.stop:
        return
    formatter = formatter_for(plan)
    spreadsheet_count = spreadsheet_value = ""
    fits_a_spreadsheet = not (plan.growth or plan.changes or plan.runs_by_date)
    if fits_a_spreadsheet:
        spreadsheet_count = formatter.number(as_decimal(plan.term * plan.frequency), 4)
        spreadsheet_value = formatter.rounded_money(_compute_spreadsheet_value(result))
    payments = formatter.count_of(result.payments, "payment")
    text = _sentences.part_period(period_name(plan), payments, spreadsheet_count, spreadsheet_value)
    yield Note(text, section=Section.SCHEDULE)


def _compute_spreadsheet_value(result: Result) -> Decimal:
    """Return the future value that a spreadsheet gives when its N counts part of a payment."""
    plan = result.plan
    growth = result.account.rates.payment
    if growth.rate:
        annuity_factor = (growth.over(plan.term) - ONE) / growth.rate
    else:
        annuity_factor = as_decimal(plan.term * plan.frequency)
    payments_value = plan.pmt * annuity_factor
    if plan.in_advance:
        payments_value *= growth.factor
    return result.account.grow_starting_amount() + payments_value


def _note_second_rate(result: Result) -> Iterator[Note]:
    """Offer the other rate, where two rates reach the target."""
    if result.other_rate is not None:
        plan = result.plan
        text = _sentences.other_rate(formatter_for(plan).percent(result.other_rate, SOLVED_RATE_PLACES))
        yield _offer_plan(text, "See that plan", plan.as_projection()._replace(rate=result.other_rate))


def _note_other_method(result: Result) -> Iterator[Note]:
    """Offer the other common method, where payments and interest fall on different dates and it matters."""
    plan = result.plan
    if not plan.method_matters or plan.method is Method.SIMPLE:
        return
    is_separate = plan.method is Method.SEPARATE
    other = try_project(plan._replace(method=Method.EQUIVALENT if is_separate else Method.SEPARATE))
    if other is None:
        return
    answer = build_answer(result, with_sentence=False)
    other_answer = build_answer(other, with_sentence=False)
    if other_answer.figure == answer.figure:
        return
    figure = other_answer.figure if other_answer.label == answer.label else f"“{other_answer.headline}”"
    frequency = frequency_label(plan.frequency).lower()
    compounding = frequency_label(plan.compounding).lower()
    text = _sentences.other_method(frequency, compounding, is_separate, figure)
    yield Note(text, "Use that method", query_for_result(other), Section.CHART)


def _note_debt_pitfalls(result: Result) -> Iterator[Note]:
    """Warn that a fee, a tax and simple interest do not act on a debt as a borrower would expect."""
    plan = result.plan
    if result.present_value >= 0:
        return
    if plan.fee or plan.tax:
        text = _sentences.charges_on_debt(describe_rate(result))
        yield _offer_plan(text, "Charge the full rate", plan._replace(fee=ZERO, tax=ZERO))
    if plan.compounding == Compounding.NEVER:
        yield Note(_sentences.simple_debt())


def _note_level_withdrawals(result: Result) -> Iterator[Note]:
    """Warn that inflation erodes what is taken out of savings, where none of the payments rises."""
    plan = result.plan
    if plan.inflation <= 0 or plan.growth or result.present_value <= 0 or result.ending.time <= 1:
        return
    if any(change.is_real for change in find_applied_changes(result).values()):
        return
    first_payments = result.account.timeline.first_payments
    if first_payments and first_payments.amount < 0:
        text = _sentences.level_withdrawals(plan.unit)
        yield _offer_plan(text, "Raise it with prices", plan._replace(growth=plan.inflation), Section.CHART)


def _note_retirement_calculator(form: FutureValueForm, plan: Plan) -> Iterator[Note]:
    """Point someone who saves and then spends to the retirement calculator. No figure is carried over."""
    spends_later = any(
        change.kind is ChangeKind.PAYMENT and change.amount < 0 and 0 < change.after < plan.term
        for change in plan.changes
    )
    if spends_later and min(plan.pv, plan.pmt) >= 0 and not plan.in_periods:
        action = "Open the retirement calculator"
        yield Note(_sentences.see_retirement(), action, form.format_query, Section.CHART, "retirement")
