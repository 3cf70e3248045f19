"""What a person might act on, the most pressing first. A plan is offered only if it has a result."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from ....finance.arithmetic import ONE, ZERO, as_decimal, rounded
from ....finance.future_value.plan import ChangeKind, Method, Plan, Unknown
from ....finance.future_value.result import Result, try_project
from ....finance.future_value.timeline import target_balance
from ....finance.rates import Compounding
from ....inputs.form import how_often
from ....report.formatting import Formatter
from ....report.report import Note, Section
from ....report.sentences import Sentences
from ..form import FutureValueForm
from ..links import query_for_result
from .answer import (
    ENDINGS,
    FutureValueContext,
    answer_to,
    changes_made,
    describe_moment,
    flow_of,
    formatter_for,
    period_name,
)

_sentences = Sentences("future_value/notes.txt")
_LIKELY_A_FRACTION = Decimal("0.0025")


def notes_on(form: FutureValueForm, result: Result) -> list[Note]:
    formatter = formatter_for(result.plan)
    plan = result.plan
    return [
        *_rate_word(form, plan),
        *_mistyped(result, formatter),
        *_unused(result, formatter),
        *_last_amount(result, formatter),
        *_loan_link(form, result),
        *_remedy(result, formatter),
        *_past_zero(result, formatter),
        *_time(result, formatter),
        *_other_answers(result, formatter),
        *_debts(result, formatter),
        *_prices(result, formatter),
        *_retirement_link(form, plan),
    ]


def _loan_link(form: FutureValueForm, result: Result) -> Iterator[Note]:
    """Point someone who is repaying a debt to the loan calculator. No figure is carried over."""
    plan = result.plan
    is_repaying = result.present_value < 0 < result.payment and not result.taken_out
    if is_repaying and plan.fv <= 0 and not plan.in_periods:
        yield Note(_sentences.see_loan(), "Open the loan calculator", form.format_query, page="/loan")


def _retirement_link(form: FutureValueForm, plan: Plan) -> Iterator[Note]:
    """Point someone who saves and then spends to the retirement calculator. No figure is carried over."""
    spends_later = any(
        change.kind is ChangeKind.PAYMENT and change.amount < 0 and 0 < change.after < plan.term
        for change in plan.changes
    )
    if spends_later and min(plan.pv, plan.pmt) >= 0 and not plan.in_periods:
        action = "Open the retirement calculator"
        yield Note(_sentences.see_retirement(), action, form.format_query, Section.CHART, "/retire")


def _offer(text: str, action: str, plan: Plan, section: Section = Section.ANSWER) -> Note:
    other = try_project(plan)
    return Note(text, action, query_for_result(other), section) if other else Note(text, section=section)


def _rate_word(form: FutureValueForm, plan: Plan) -> Iterator[Note]:
    """For a rate that was typed with APY, AER or APR."""
    if (found := form.rate.parsed) and found.unit and not {"rate", "rate_type"} & form.unused_names():
        is_effective = found.unit != "apr"
        if is_effective != plan.rate_is_effective:
            text = _sentences.rate_word(form.rate.typed_text.strip(), is_effective)
            yield _offer(text, "Use it as typed", plan._replace(rate_is_effective=is_effective))


def _mistyped(result: Result, formatter: Formatter) -> Iterator[Note]:
    plan = result.plan
    if plan.solve is not Unknown.RATE and 0 < abs(plan.rate) <= _LIKELY_A_FRACTION:
        typed, meant = formatter.typed_percent(plan.rate), formatter.typed_percent(plan.rate * 100)
        yield _offer(_sentences.small_rate(typed, meant), f"Use {meant}", plan._replace(rate=plan.rate * 100))
    if plan.solve is Unknown.PV and result.present_value < 0 < plan.fv and result.paid_in:
        alone = plan.without_money()._replace(in_cents=False)
        kept = tuple(change for change in alone.changes if change.kind is ChangeKind.RATE)
        yield _offer(
            _sentences.payments_pass_target(), "Value the target alone", alone._replace(changes=kept)
        )


def _unused(result: Result, formatter: Formatter) -> Iterator[Note]:
    plan, made = result.plan, changes_made(result)
    unused = [change for place, change in enumerate(plan.changes) if place not in made]
    if late := [change for change in unused if change.after > result.ending.time]:
        yield Note(_sentences.after_the_end(len(late), describe_moment(plan, late[0].after)))
    if idle := [change for change in unused if change not in late]:
        yield Note(_sentences.no_effect(len(idle), describe_moment(plan, idle[0].after)))
    if not plan.inflation and (plan.fv_is_real or any(change.is_real for change in made.values())):
        yield Note(_sentences.no_inflation())


def _last_amount(result: Result, formatter: Formatter) -> Iterator[Note]:
    plan, ending = result.plan, result.ending
    if result.account.emptied_by and (last := ending.last):
        made, due = formatter.unsigned_money(last.made), formatter.unsigned_money(last.due)
        is_cut, moment = abs(last.made) < abs(last.due), describe_moment(plan, last.time)
        # Making up for years of rounding can turn the last amount the other way.
        is_out = (last.made or last.due) < 0
        yield Note(ENDINGS[ending.kind].last(made, due if is_cut else "", moment, is_out))
    if plan.solve is Unknown.TIME and ending.time != plan.term:
        yield Note(_sentences.counts_to_period_end(period_name(plan)))
    if plan.in_cents and plan.solve not in (Unknown.FV, Unknown.TIME):
        gap = result.future_value - rounded(target_balance(plan, plan.term), plan.places)
        if gap:
            yield Note(_sentences.near_target(formatter.unsigned_money(gap), gap > 0))


def _remedy(result: Result, formatter: Formatter) -> Iterator[Note]:
    """For money that runs out early: the amount taken out with which it would last."""
    plan, stop = result.plan, result.stop
    if not (stop and result.falls_short):
        return
    stream, _ = min(result.account.timeline.due(stop.tick), key=lambda due: due[1])
    lasting = plan._replace(fv=ZERO, fv_is_real=False)
    if stream.change is None:
        other = try_project(lasting.with_unknown(Unknown.PMT))
    else:
        other = try_project(lasting.with_unknown(Unknown.AMOUNT, plan.changes[stream.change]))
    if other and not other.crossing and (other.solved_amount or 0) < 0:
        since = describe_moment(
            plan, Fraction(0) if stream.change is None else plan.changes[stream.change].after
        )
        text = _sentences.to_last(formatter.duration(plan.term), flow_of(other, stream.change), since)
        yield Note(text, "Make it last", query_for_result(other))


def _past_zero(result: Result, formatter: Formatter) -> Iterator[Note]:
    plan, crossing = result.plan, result.crossing
    if result.stop and plan.solve is Unknown.FV and result.unpaid != 0:
        unpaid = "" if result.unpaid is None else formatter.money(result.unpaid)
        text = _sentences.left_unpaid(unpaid, result.stop.runs_out)
        yield _offer(text, "Carry on past zero", plan._replace(stop_at_zero=False), Section.CHART)
    elif crossing and not result.stop:
        text = _sentences.past_zero(describe_moment(plan, crossing.time), crossing.runs_out)
        yield _offer(text, "Stop at zero", plan._replace(stop_at_zero=True)) if plan.may_stop else Note(text)
    elif plan.may_stop and not plan.stops and plan.spread:
        stopping = try_project(plan._replace(stop_at_zero=True))
        if stopping and stopping.any_stops:
            yield Note(
                _sentences.range_past_zero(), "Stop at zero", query_for_result(stopping), Section.CHART
            )


def _time(result: Result, formatter: Formatter) -> Iterator[Note]:
    plan = result.plan
    if result.exact_term and plan.pmt and not plan.in_cents:
        periods = result.exact_term * plan.frequency
        if rounded(periods, 2) != result.payments:
            places = 2 if rounded(periods, 2) % 1 else 4
            yield Note(
                _sentences.whole_payments(
                    formatter.number(result.payments), formatter.number(periods, places)
                )
            )
    if plan.has_part_period and not result.stop:
        periods, value = as_decimal(plan.term * plan.frequency), _with_fractional_count(result)
        spreadsheet = (
            (formatter.number(periods, 4), formatter.rounded_money(value)) if value is not None else None
        )
        text = _sentences.part_period(
            period_name(plan), formatter.count_of(result.payments, "payment"), spreadsheet
        )
        yield Note(text, section=Section.SCHEDULE)


def _with_fractional_count(result: Result) -> Decimal | None:
    """What a spreadsheet gives when its N counts part of a payment."""
    plan, growth = result.plan, result.account.rates.payment
    if plan.growth or plan.changes or plan.runs_by_date:
        return None
    factor = (
        (growth.over(plan.term) - ONE) / growth.rate
        if growth.rate
        else as_decimal(plan.term * plan.frequency)
    )
    return result.account.start_grown() + plan.pmt * factor * (growth.factor if plan.in_advance else ONE)


def _other_answers(result: Result, formatter: Formatter) -> Iterator[Note]:
    plan = result.plan
    if (rate := result.other_rate) is not None:
        yield _offer(
            _sentences.other_rate(formatter.percent(rate, 4)),
            "See that plan",
            plan.as_run()._replace(rate=rate),
        )
    if plan.method_matters and plan.method is not Method.SIMPLE:
        is_separate = plan.method is Method.SEPARATE
        other = try_project(plan._replace(method=Method.EQUIVALENT if is_separate else Method.SEPARATE))
        if other and (theirs := answer_to(other)).figure != (ours := answer_to(result)).figure:
            paid, added = how_often(plan.frequency).lower(), how_often(plan.compounding).lower()
            figure = theirs.figure if theirs.label == ours.label else f"“{theirs.headline}”"
            text = _sentences.other_method(paid, added, is_separate, figure)
            yield Note(text, "Use that method", query_for_result(other), Section.CHART)


def _debts(result: Result, formatter: Formatter) -> Iterator[Note]:
    plan = result.plan
    if result.present_value < 0 and (plan.fee or plan.tax):
        yield _offer(_sentences.charges_on_debt(), "Remove them", plan._replace(fee=ZERO, tax=ZERO))
    if result.present_value < 0 and plan.compounding == Compounding.NEVER:
        yield Note(_sentences.simple_debt())


def _prices(result: Result, formatter: Formatter) -> Iterator[Note]:
    plan, payment = result.plan, FutureValueContext(result).payment
    if plan.inflation and result.future_value > 0 and plan.solve is Unknown.FV:
        yield Note(
            _sentences.real_value(formatter.money(result.real_value), formatter.typed_percent(plan.inflation))
        )
    is_level = payment and payment.way < 0 and not (plan.growth or payment.is_real)
    if is_level and plan.inflation > 0 and result.present_value > 0 and result.ending.time > 1:
        raised = plan._replace(growth=plan.inflation)
        yield _offer(_sentences.level_withdrawals(plan.unit), "Raise it with prices", raised, Section.CHART)
