"""A result as a Report. Whatever is said of how the plan ended comes from the engine's `Ending`."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from ....finance.arithmetic import NOISE, ONE, ZERO, rounded
from ....finance.future_value.plan import Change, ChangeKind, Method, Unknown
from ....finance.future_value.result import Result, try_project_outcome
from ....finance.future_value.schedule import AccountSchedule
from ....finance.limits import MAX_BALANCE
from ....finance.rates import Compounding
from ....inputs.form import how_often
from ....report.formatting import Formatter, json_amount, json_precise
from ....report.report import Answer, Bar, Chart, Fact, Measure, Report, Schedule
from ....report.sentences import Sentences
from ..form import Calendar, FutureValueForm
from ..links import query_for_result
from .answer import (
    answer_to,
    bars_of,
    describe_moment,
    events_of,
    first_rate,
    flow_of,
    formatter_for,
    rate_of,
    stream_of,
)
from .notes import notes_on
from .schedule import chart_of, schedule_of


class FutureValueReport(Report):
    def __init__(self, form: FutureValueForm, result: Result) -> None:
        super().__init__(
            query=query_for_result(result),
            name=result.plan.name,
            formatter=formatter_for(result.plan),
            ending=result.ending,
            notes=notes_on(form, result),
        )
        self._result = result
        self._by_period = form.schedule.data == "period"

    @cached_property
    def _rows(self) -> AccountSchedule:
        return AccountSchedule(self._result.account, by_period=self._by_period)

    @cached_property
    def answer(self) -> Answer:
        return answer_to(self._result)

    @cached_property
    def bars(self) -> list[Bar]:
        return bars_of(self._result)

    @cached_property
    def charts(self) -> list[Chart]:
        return [chart_of(self._result, self._rows)]

    @cached_property
    def facts(self) -> list[Fact]:
        return facts_of(self._result)

    @cached_property
    def events(self) -> list[str]:
        return events_of(self._result)

    @cached_property
    def schedule(self) -> Schedule:
        return schedule_of(self._result, self._rows)

    @cached_property
    def inputs(self) -> dict[str, str]:
        return inputs_of(self._result)

    @cached_property
    def measures(self) -> list[Measure]:
        return measures_of(self._result)

    @cached_property
    def json_figures(self) -> dict[str, object]:
        return figures_of(self._result)


# Labelled figures: the key facts beside the chart, the inputs, and what a comparison sets side by side.


_sentences = Sentences("future_value/changes.txt")
_METHODS = {
    Method.EQUIVALENT: "Equivalent rate",
    Method.SEPARATE: "Separate",
    Method.SIMPLE: "Simple interest",
}
_WORKED_OUT = "Worked out"


def facts_of(result: Result) -> list[Fact]:
    formatter = formatter_for(result.plan)
    facts = [
        *_amounts(result, formatter),
        *_rates(result, formatter),
        *_costs(result, formatter),
        *_range(result, formatter),
    ]
    return [*facts, Fact("Regular payments", formatter.number(result.payments))] if result.payments else facts


def _amounts(result: Result, formatter: Formatter) -> Iterator[Fact]:
    account = result.account
    if result.plan.inflation and result.future_value:
        yield Fact("In today’s money", formatter.money(result.real_value), key="real_value")
    if 0 < result.lump_sum_value <= MAX_BALANCE and result.paid_in and not result.taken_out:
        yield Fact("The start grows to", formatter.money(result.lump_sum_value))
        yield Fact("Paid in grows to", formatter.money(result.payments_value))
    regular = [it for it in account.timeline.streams if it.is_regular and it.first <= account.end]
    # At a stop the last one may be cut, and the answer speaks of that.
    through = account.end - bool(result.stop)
    if regular and (last := regular[-1]).rises_by(through):
        label = "Taken out each time" if last.amount < 0 else "Paid in each time"
        ends = (
            formatter.unsigned_money(last.amount_at(index)) for index in (0, last.made_through(through) - 1)
        )
        yield Fact(label, " to ".join(ends))


def _rates(result: Result, formatter: Formatter) -> Iterator[Fact]:
    plan, rates = result.plan, result.account.stage_rates[0]
    at_first = ", at first" if any(later is not rates for later in result.account.stage_rates) else ""
    if plan.fee or plan.tax:
        yield Fact(f"Rate after tax and fee{at_first}", formatter.percent(rates.net, 4))
    if plan.compounding == Compounding.NEVER:
        return
    if abs(rates.effective - rates.net) > NOISE:
        yield Fact(
            f"Effective annual rate{at_first}", formatter.percent(rates.effective), key="effective_rate"
        )
    if plan.inflation:
        real = (ONE + rates.effective) / (ONE + plan.inflation) - ONE
        rule_of_thumb = _sentences.rule_of_thumb(formatter.percent(rates.net - plan.inflation))
        yield Fact(f"Real rate{at_first}", formatter.percent(real), rule_of_thumb, key="real_rate")


def _costs(result: Result, formatter: Formatter) -> Iterator[Fact]:
    """Each is how much higher the plan would end without that one charge."""
    plan = result.plan.as_run()
    for charge, free in (("fee", plan._replace(fee=ZERO)), ("tax", plan._replace(tax=ZERO))):
        other = try_project_outcome(free) if free != plan and not result.stop else None
        if other and (cost := other.future_value - result.future_value) > 0:
            yield Fact(f"The {charge} costs you", formatter.money(cost), "by the end")


def _range(result: Result, formatter: Formatter) -> Iterator[Fact]:
    plan = result.plan
    for way, end in zip((-1, 1), result.low_and_high or (), strict=False) if plan.spread else ():
        rate, ending = formatter.percent(first_rate(result) + way * (plan.spread or ZERO), 4), end.ending
        label = (
            f"At {rate}, later rates likewise"
            if any(it.kind is ChangeKind.RATE for it in plan.changes)
            else f"At {rate}"
        )
        stopped = (
            _sentences.stopped(ending.kind, describe_moment(plan, ending.time)) if ending.is_at_zero else ""
        )
        yield Fact(label, formatter.money(end.future_value), stopped or "at the end")


def inputs_of(result: Result) -> dict[str, str]:
    """Unused ones are left out."""
    formatter = formatter_for(result.plan)
    lines = (
        *_given_amounts(result, formatter),
        *_given_terms(result, formatter),
        *_given_changes(result, formatter),
    )
    return dict(lines) | {"Currency": result.plan.currency}


def _given_amounts(result: Result, formatter: Formatter) -> Iterator[tuple[str, str]]:
    plan = result.plan
    if plan.solve is not Unknown.FV:
        yield "Target amount", _sentences.held(formatter.brief_money(plan.fv), plan.fv < 0, plan.fv_is_real)
    yield (
        "Starting amount",
        _WORKED_OUT
        if plan.solve is Unknown.PV
        else _sentences.held(formatter.brief_money(plan.pv), plan.pv < 0),
    )
    if stream_of(result, None) or plan.solve is Unknown.PMT:
        yield (
            "Regular payment",
            _WORKED_OUT if plan.solve is Unknown.PMT else _sentences.given(flow_of(result, None)),
        )
    if plan.has_payments:
        if not plan.in_periods:
            yield "Payment frequency", how_often(plan.frequency)
        yield "Payment timing", "Start of period" if plan.in_advance else "End of period"
        if plan.growth:
            yield "Rise in the payment", f"{formatter.typed_percent(plan.growth)} a {plan.unit}"


def _given_terms(result: Result, formatter: Formatter) -> Iterator[tuple[str, str]]:
    plan = result.plan
    yield (
        "Interest rate",
        _WORKED_OUT if plan.solve is Unknown.RATE else f"{rate_of(result).figure} a {plan.unit}",
    )
    yield "Length of time", _WORKED_OUT if plan.solve is Unknown.TIME else formatter.duration(plan.term, 6)
    if not plan.in_periods:
        yield "Compounding", how_often(plan.compounding)
        yield "Type of rate", "Effective" if plan.rate_is_effective else "Nominal"
    for label, fraction in (("Inflation", plan.inflation), ("Fee", plan.fee)):
        if fraction:
            yield label, f"{formatter.typed_percent(fraction)} a {plan.unit}"
    optional = {
        "Tax on returns": plan.tax and formatter.typed_percent(plan.tax),
        "Lower and higher rate": plan.spread and f"±{formatter.typed_percent(plan.spread)}",
        "Between interest dates": (plan.method_matters or plan.method is Method.SIMPLE)
        and _METHODS[plan.method],
        "Rounding": plan.in_cents and "As on a statement",
        "At zero": "End the plan" if result.stop else result.crossing and "Carry on",
        "Start": Calendar(plan.start, plan.age).label(Fraction(0)),
    }
    yield from ((label, str(text)) for label, text in optional.items() if text)


def _given_changes(result: Result, formatter: Formatter) -> Iterator[tuple[str, str]]:
    for place, change in enumerate(result.plan.changes):
        moment = describe_moment(result.plan, change.after)
        if change.kind is ChangeKind.RATE:
            yield f"Change {place + 1}", _sentences.given_rate(formatter.typed_percent(change.amount), moment)
        else:
            yield f"Change {place + 1}", _sentences.given_change(flow_of(result, place), moment)


def measures_of(result: Result) -> list[Measure]:
    plan, formatter, first = result.plan, formatter_for(result.plan), result.account.timeline.first_payments

    def money(label: str, amount: Decimal | None, matters: object = True) -> Measure:
        return Measure(
            label, "" if amount is None else formatter.rounded_money(amount), amount, bool(matters)
        )

    is_timed = plan.solve is Unknown.TIME
    time = plan.term if is_timed else result.ending.time
    has_effective = not plan.in_periods and plan.compounding != Compounding.NEVER
    return [
        money("Starting amount", result.present_value, plan.solve is Unknown.PV),
        money("Regular payment", first.amount if first else result.payment, plan.solve is Unknown.PMT),
        Measure("Interest rate", rate_of(result).figure, matters=plan.solve is Unknown.RATE),
        Measure("Length of time", formatter.duration(time), time, is_timed or result.ending.is_at_zero),
        money("Future value", result.future_value),
        money("Paid in", result.paid_in, result.paid_in),
        money("Taken out", result.taken_out, result.taken_out),
        money("Interest", result.interest),
        # Without an inflation rate, a plan has no figure in today's money to set beside another's.
        money("In today’s money", result.real_value if plan.inflation else None, plan.inflation),
        Measure(
            "Effective annual rate",
            formatter.percent(result.account.stage_rates[0].effective) if has_effective else "",
            matters=has_effective,
            key="effective_rate",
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
