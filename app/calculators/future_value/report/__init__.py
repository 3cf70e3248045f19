"""A result as a Report. Whatever is said of how the plan ended comes from the engine's `Ending`."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from ....finance.arithmetic import NOISE, ONE, ZERO, rounded
from ....finance.future_value.plan import Change, ChangeKind, Method, Solve
from ....finance.future_value.result import Result, answered
from ....finance.future_value.schedule import Schedule
from ....finance.limits import MAX_BALANCE, NEVER
from ....inputs.form import how_often
from ....report.formatting import Writer, json_amount, json_precise
from ....report.report import Fact, Measure, Report
from ....report.sentences import Wording
from ..form import Calendar, PlanForm
from ..links import link_to
from .answer import (
    answer_to,
    bars_of,
    events_of,
    first_rate,
    flow_of,
    moment_of,
    rate_of,
    stream_of,
    writer_for,
)
from .notes import notes_on
from .schedule import chart_of, schedule_of


def report_on(form: PlanForm, result: Result) -> Report:
    rows = Schedule(result.account, by_period=form.schedule.data == "period")
    return Report(
        query=link_to(result),
        name=result.plan.name,
        write=writer_for(result.plan),
        ending=result.ending,
        answer=answer_to(result),
        bars=bars_of(result),
        notes=notes_on(form, result),
        charts=[chart_of(result, rows)],
        facts=facts_of(result),
        events=events_of(result),
        schedule=schedule_of(result, rows),
        inputs=inputs_of(result),
        measures=measures_of(result),
        figures=figures_of(result),
    )


# Labelled figures: the key facts beside the chart, the inputs, and what a comparison sets side by side.


_say = Wording("future_value/changes.txt")
_METHODS = {
    Method.EQUIVALENT: "Equivalent rate",
    Method.SEPARATE: "Separate",
    Method.SIMPLE: "Simple interest",
}
_WORKED_OUT = "Worked out"


def facts_of(result: Result) -> list[Fact]:
    write = writer_for(result.plan)
    facts = [*_amounts(result, write), *_rates(result, write), *_costs(result, write), *_range(result, write)]
    return [*facts, Fact("Regular payments", write.number(result.payments))] if result.payments else facts


def _amounts(result: Result, write: Writer) -> Iterator[Fact]:
    account = result.account
    if result.plan.inflation and result.future_value:
        yield Fact("In today’s money", write.money(result.real_value))
    if 0 < result.lump_sum_value <= MAX_BALANCE and result.paid_in and not result.taken_out:
        yield Fact("The start grows to", write.money(result.lump_sum_value))
        yield Fact("Paid in grows to", write.money(result.payments_value))
    regular = [it for it in account.timeline.streams if it.is_regular and it.first <= account.end]
    # At a stop the last one may be cut, and the answer speaks of that.
    through = account.end - bool(result.stop)
    if regular and (last := regular[-1]).rises_by(through):
        label = "Taken out each time" if last.amount < 0 else "Paid in each time"
        ends = (write.size(last.amount_at(index)) for index in (0, last.made_through(through) - 1))
        yield Fact(label, " to ".join(ends))


def _rates(result: Result, write: Writer) -> Iterator[Fact]:
    plan, rates = result.plan, result.account.stage_rates[0]
    at_first = ", at first" if any(later is not rates for later in result.account.stage_rates) else ""
    if plan.fee or plan.tax:
        yield Fact(f"Rate after tax and fee{at_first}", write.percent(rates.net, 4))
    if plan.compounding == NEVER:
        return
    if abs(rates.effective - rates.net) > NOISE:
        yield Fact(f"Effective annual rate{at_first}", write.percent(rates.effective))
    if plan.inflation:
        real = (ONE + rates.effective) / (ONE + plan.inflation) - ONE
        rule_of_thumb = _say.rule_of_thumb(write.percent(rates.net - plan.inflation))
        yield Fact(f"Real rate{at_first}", write.percent(real), rule_of_thumb)


def _costs(result: Result, write: Writer) -> Iterator[Fact]:
    """Each is how much higher the plan would end without that one charge."""
    plan = result.plan.as_run()
    for charge, free in (("fee", plan._replace(fee=ZERO)), ("tax", plan._replace(tax=ZERO))):
        other = answered(free) if free != plan and not result.stop else None
        if other and (cost := other.future_value - result.future_value) > 0:
            yield Fact(f"The {charge} costs you", write.money(cost), "by the end")


def _range(result: Result, write: Writer) -> Iterator[Fact]:
    plan = result.plan
    for way, end in zip((-1, 1), result.low_and_high or (), strict=False) if plan.spread else ():
        rate, ending = write.percent(first_rate(result) + way * (plan.spread or ZERO), 4), end.ending
        label = (
            f"At {rate}, later rates likewise"
            if any(it.kind is ChangeKind.RATE for it in plan.changes)
            else f"At {rate}"
        )
        stopped = _say.stopped(ending.how, moment_of(plan, ending.time)) if ending.is_at_zero else ""
        yield Fact(label, write.money(end.future_value), stopped or "at the end")


def inputs_of(result: Result) -> dict[str, str]:
    """Unused ones are left out."""
    write = writer_for(result.plan)
    lines = (*_given_amounts(result, write), *_given_terms(result, write), *_given_changes(result, write))
    return dict(lines) | {"Currency": result.plan.currency}


def _given_amounts(result: Result, write: Writer) -> Iterator[tuple[str, str]]:
    plan = result.plan
    if plan.solve is not Solve.FV:
        yield "Target amount", _say.held(write.brief(plan.fv), plan.fv < 0, plan.fv_is_real)
    yield (
        "Starting amount",
        _WORKED_OUT if plan.solve is Solve.PV else _say.held(write.brief(plan.pv), plan.pv < 0),
    )
    if stream_of(result, None) or plan.solve is Solve.PMT:
        yield "Regular payment", _WORKED_OUT if plan.solve is Solve.PMT else _say.given(flow_of(result, None))
    if plan.has_payments:
        if not plan.in_periods:
            yield "Payment frequency", how_often(plan.frequency)
        yield "Payment timing", "Start of period" if plan.in_advance else "End of period"
        if plan.growth:
            yield "Rise in the payment", f"{write.typed_percent(plan.growth)} a {plan.unit}"


def _given_terms(result: Result, write: Writer) -> Iterator[tuple[str, str]]:
    plan = result.plan
    yield (
        "Interest rate",
        _WORKED_OUT if plan.solve is Solve.RATE else f"{rate_of(result).figure} a {plan.unit}",
    )
    yield "Length of time", _WORKED_OUT if plan.solve is Solve.TIME else write.duration(plan.term, 6)
    if not plan.in_periods:
        yield "Compounding", how_often(plan.compounding)
        yield "Type of rate", "Effective" if plan.rate_is_effective else "Nominal"
    for label, fraction in (("Inflation", plan.inflation), ("Fee", plan.fee)):
        if fraction:
            yield label, f"{write.typed_percent(fraction)} a {plan.unit}"
    optional = {
        "Tax on returns": plan.tax and write.typed_percent(plan.tax),
        "Lower and higher rate": plan.spread and f"±{write.typed_percent(plan.spread)}",
        "Between interest dates": (plan.method_matters or plan.method is Method.SIMPLE)
        and _METHODS[plan.method],
        "Rounding": plan.in_cents and "As on a statement",
        "At zero": "End the plan" if result.stop else result.crossing and "Carry on",
        "Start": Calendar(plan.start, plan.age).label(Fraction(0)),
    }
    yield from ((label, str(text)) for label, text in optional.items() if text)


def _given_changes(result: Result, write: Writer) -> Iterator[tuple[str, str]]:
    for place, change in enumerate(result.plan.changes):
        moment = moment_of(result.plan, change.after)
        if change.kind is ChangeKind.RATE:
            yield f"Change {place + 1}", _say.given_rate(write.typed_percent(change.amount), moment)
        else:
            yield f"Change {place + 1}", _say.given_change(flow_of(result, place), moment)


def measures_of(result: Result) -> list[Measure]:
    plan, write, first = result.plan, writer_for(result.plan), result.account.timeline.first_payments

    def money(label: str, amount: Decimal | None, matters: object = True) -> Measure:
        return Measure(label, "" if amount is None else write.rounding(amount), amount, bool(matters))

    is_timed = plan.solve is Solve.TIME
    time = plan.term if is_timed else result.ending.time
    has_effective = not plan.in_periods and plan.compounding != NEVER
    return [
        money("Starting amount", result.present_value, plan.solve is Solve.PV),
        money("Regular payment", first.amount if first else result.payment, plan.solve is Solve.PMT),
        Measure("Interest rate", rate_of(result).figure, matters=plan.solve is Solve.RATE),
        Measure("Length of time", write.duration(time), time, is_timed or result.ending.is_at_zero),
        money("Future value", result.future_value),
        money("Paid in", result.paid_in, result.paid_in),
        money("Taken out", result.taken_out, result.taken_out),
        money("Interest", result.interest),
        # Without an inflation rate, a plan has no figure in today's money to set beside another's.
        money("In today’s money", result.real_value if plan.inflation else None, plan.inflation),
        Measure(
            "Effective annual rate",
            write.percent(result.account.stage_rates[0].effective) if has_effective else "",
            matters=has_effective,
        ),
    ]


# The result's JSON. Its keys are permanent.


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
