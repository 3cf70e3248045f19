"""The report: everything that is said about a result, as plain data for the page, the JSON and the CSV.

    answer.py     the headline and its sentence, the bars, and the events on the way
    notes.py      remarks that a person might act on
    schedule.py   the schedule and the chart
    what_if.py    the same question with one thing changed

This file joins the first three in `FutureValueReport`. It also builds the labelled figures: the key facts,
the inputs in words, the measures for a comparison, and the JSON.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property, partial

from ....finance.arithmetic import ONE, ZERO, as_decimal, rounded
from ....finance.future_value.plan import Change, ChangeKind, Method, Plan, Unknown
from ....finance.future_value.result import Result, try_project_outcome
from ....finance.future_value.schedule import AccountSchedule
from ....finance.limits import MAX_BALANCE
from ....finance.rates import Compounding
from ....inputs.form import frequency_label
from ....report.formatting import Formatter, json_amount, json_precise
from ....report.report import (
    WORKED_OUT,
    Answer,
    Bar,
    Chart,
    Fact,
    Gap,
    Measure,
    Report,
    Schedule,
    build_money_measure,
)
from ....report.sentences import Sentences
from ..form import FutureValueForm
from ..links import query_for_result
from .answer import (
    build_answer,
    build_bars,
    build_events,
    calendar_for,
    describe_flow,
    describe_moment,
    describe_rate,
    find_opening_rate,
    find_stream,
    formatter_for,
    has_real_target,
    period_name,
)
from .notes import build_notes
from .schedule import build_chart, build_schedule

_sentences = Sentences("future_value/changes.txt")
_verdict_sentences = Sentences("sections/verdict.txt")

_METHOD_LABELS = {
    Method.EQUIVALENT: "Equivalent rate",
    Method.SEPARATE: "Separate",
    Method.SIMPLE: "Simple interest",
}


class FutureValueReport(Report):
    """The report on one result. `Report` says what each part is, and when it is built."""

    def __init__(self, form: FutureValueForm, result: Result) -> None:
        super().__init__(
            query=query_for_result(result),
            name=result.plan.name,
            formatter=formatter_for(result.plan),
            ending=result.ending,
            notes=build_notes(form, result),
        )
        self._result = result
        self._by_period = form.schedule.data == "period"

    @cached_property
    def _table(self) -> AccountSchedule:
        """The engine's rows, which the chart and the schedule share so that each is worked out once."""
        return AccountSchedule(self._result.account, by_period=self._by_period)

    @cached_property
    def answer(self) -> Answer:
        return build_answer(self._result)

    @cached_property
    def bars(self) -> list[Bar]:
        return build_bars(self._result)

    @cached_property
    def charts(self) -> list[Chart]:
        return [build_chart(self._result, self._table)]

    @cached_property
    def facts(self) -> list[Fact]:
        return build_facts(self._result)

    @cached_property
    def events(self) -> list[str]:
        return build_events(self._result)

    @cached_property
    def schedule(self) -> Schedule:
        return build_schedule(self._result, self._table)

    @cached_property
    def inputs(self) -> dict[str, str]:
        return describe_inputs(self._result)

    @cached_property
    def measures(self) -> list[Measure]:
        return build_measures(self._result)

    @cached_property
    def json_figures(self) -> dict[str, object]:
        return build_json_figures(self._result)

    def describe_gaps(self, name: str, first_name: str, gaps: dict[str, Gap]) -> str:
        return _verdict_sentences.future_value(name, first_name, gaps)


def build_facts(result: Result) -> list[Fact]:
    """Return the key figures that stand beside the chart. Those that do not apply are left out."""
    formatter = formatter_for(result.plan)
    return [
        *_build_amount_facts(result, formatter),
        *_build_rate_facts(result, formatter),
        *_build_period_facts(result, formatter),
        *_build_cost_facts(result, formatter),
        *_build_spread_facts(result, formatter),
    ]


def _build_amount_facts(result: Result, formatter: Formatter) -> Iterator[Fact]:
    """Yield the value in today's money, what each part grows to, and the range of a rising payment."""
    plan = result.plan
    # A target in today's money has this figure in the answer.
    if plan.inflation and result.future_value and not has_real_target(plan):
        remark = _sentences.at_inflation(formatter.typed_percent(plan.inflation))
        yield Fact("In today’s money", formatter.money(result.real_value), remark, key="real_value")
    if 0 < result.lump_sum_value <= MAX_BALANCE and result.paid_in and not result.taken_out:
        yield Fact("Your starting amount grows to", formatter.money(result.lump_sum_value))
        yield Fact("What you pay in grows to", formatter.money(result.payments_value))

    end = result.account.end
    streams = [
        stream for stream in result.account.timeline.streams if stream.is_regular and stream.first_tick <= end
    ]
    # The payment at a stop may be cut, and has a note of its own, so the range ends just before it.
    through = end - 1 if result.stop else end
    if streams and streams[-1].rises_by(through):
        stream = streams[-1]
        first = formatter.unsigned_money(stream.amount_at(0))
        last = formatter.unsigned_money(stream.amount_at(stream.count_through(through) - 1))
        label = "Taken out each time" if stream.amount < 0 else "Paid in each time"
        start = Fraction(0) if stream.change_index is None else plan.changes[stream.change_index].after
        remark = _sentences.since(describe_moment(plan, start)) if start else ""
        yield Fact(label, f"{first} to {last}", remark)


def _build_rate_facts(result: Result, formatter: Formatter) -> Iterator[Fact]:
    """Yield the opening rate after tax and fee, after compounding, and after inflation."""
    plan = result.plan
    rates = result.account.stage_rates[0]
    if plan.fee or plan.tax:
        after_charges = _sentences.after_charges(describe_rate(result))
        yield Fact(_label_rate(result, f"Rate {after_charges}"), formatter.percent(rates.net, 4))
    if plan.compounding == Compounding.NEVER:
        return
    effective_rate = formatter.percent(rates.effective)
    # A rate that was solved for has its effective rate in the answer.
    if plan.solve is not Unknown.RATE and effective_rate != formatter.percent(rates.net):
        yield Fact(_label_rate(result, "Effective annual rate"), effective_rate, key="effective_rate")
    if plan.inflation:
        real_rate = formatter.percent((ONE + rates.effective) / (ONE + plan.inflation) - ONE)
        yield Fact(_label_rate(result, "Real rate, after inflation"), real_rate, key="real_rate")


def _build_period_facts(result: Result, formatter: Formatter) -> Iterator[Fact]:
    """Yield the rate for one period and the number of periods: of payment if any, or else of compounding."""
    plan = result.plan
    rates = result.account.stage_rates[0]
    has_periods = plan.compounding > 0 and not plan.in_periods
    growth = rates.compounding if has_periods else None
    if result.payments and not plan.has_simple_interest:
        growth = rates.payment
    # The rate for a year is in the answer, or is the effective rate.
    if growth and growth.per_year > 1 and growth.rate:
        label = _label_rate(result, f"Rate per {period_name(plan, growth.per_year)}")
        remark = "on regular payments" if result.payments and plan.has_two_rates else ""
        yield Fact(label, formatter.percent(growth.rate, 4), remark)

    if result.payments:
        yield Fact("Number of regular payments", formatter.number(result.payments))
    elif has_periods and plan.compounding > 1:
        periods = as_decimal(result.ending.time * plan.compounding)
        yield Fact("Number of compounding periods", formatter.number(periods, 2))


def _label_rate(result: Result, label: str) -> str:
    """Return the label of an opening rate, with "at first" if another rate takes over before the end."""
    return f"{label}, at first" if _rate_changes_before(result.plan, result.ending.time) else label


def _rate_changes_before(plan: Plan, time: Fraction) -> bool:
    """Return whether the rate changes after the start and before `time`."""
    return any(change.kind is ChangeKind.RATE and 0 < change.after < time for change in plan.changes)


def _build_cost_facts(result: Result, formatter: Formatter) -> Iterator[Fact]:
    """Yield what the fee and the tax each cost: how much higher the plan would end without that charge."""
    if result.stop:
        return
    plan = result.plan.as_projection()
    uncharged_plans = []
    if plan.fee:
        uncharged_plans.append(("The fee costs you", plan._replace(fee=ZERO)))
    if plan.tax:
        uncharged_plans.append(("The tax costs you", plan._replace(tax=ZERO)))
    for label, uncharged_plan in uncharged_plans:
        outcome = try_project_outcome(uncharged_plan)
        if outcome and outcome.future_value > result.future_value:
            yield Fact(label, formatter.money(outcome.future_value - result.future_value), "by the end")


def _build_spread_facts(result: Result, formatter: Formatter) -> Iterator[Fact]:
    """Yield where the plan ends at the lower rate and at the higher rate, if those were asked for."""
    plan = result.plan
    if not plan.spread or not result.low_and_high:
        return
    low, high = result.low_and_high
    opening_rate = find_opening_rate(result)
    for rate, outcome in ((opening_rate - plan.spread, low), (opening_rate + plan.spread, high)):
        label = f"At {formatter.percent(rate, 4)}"
        ending = outcome.ending
        if _rate_changes_before(plan, ending.time):
            label += ", later rates likewise"
        if ending.is_at_zero:
            remark = _sentences.stopped(ending.kind, describe_moment(plan, ending.time))
        else:
            remark = "at the end"
        yield Fact(label, formatter.money(outcome.future_value), remark)


def describe_inputs(result: Result) -> dict[str, str]:
    """Return each input in words, under its label. Inputs that the plan does not use are left out."""
    formatter = formatter_for(result.plan)
    lines = [
        *_describe_amounts(result, formatter),
        *_describe_rate_and_term(result, formatter),
        *_describe_options(result, formatter),
        *_describe_changes(result, formatter),
        ("Currency", result.plan.currency),
    ]
    return dict(lines)


def _describe_amounts(result: Result, formatter: Formatter) -> Iterator[tuple[str, str]]:
    plan = result.plan
    if plan.solve is not Unknown.FV:
        target = formatter.brief_money(plan.fv)
        yield "Target amount", _sentences.input_balance(target, plan.fv < 0, plan.fv_is_real)

    if plan.solve is Unknown.PV:
        yield "Starting amount", WORKED_OUT
    else:
        yield "Starting amount", _sentences.input_balance(formatter.brief_money(plan.pv), plan.pv < 0)

    if plan.solve is Unknown.PMT:
        yield "Regular payment", WORKED_OUT
    elif find_stream(result, None):
        yield "Regular payment", _sentences.input_payment(describe_flow(result, None))

    if plan.has_payments:
        if not plan.in_periods:
            yield "Payment frequency", frequency_label(plan.frequency)
        yield "Payment timing", "Start of period" if plan.in_advance else "End of period"
        if plan.growth:
            yield "Rise in the payment", f"{formatter.typed_percent(plan.growth)} a {plan.unit}"


def _describe_rate_and_term(result: Result, formatter: Formatter) -> Iterator[tuple[str, str]]:
    plan = result.plan
    if plan.solve is Unknown.RATE:
        yield "Interest rate", WORKED_OUT
    else:
        yield "Interest rate", f"{describe_rate(result).figure} a {plan.unit}"

    if plan.solve is Unknown.TIME:
        yield "Length of time", WORKED_OUT
    else:
        yield "Length of time", formatter.duration(plan.term, 6)

    if not plan.in_periods:
        yield "Compounding", frequency_label(plan.compounding)
        yield "Type of rate", "Effective" if plan.rate_is_effective else "Nominal"


def _describe_options(result: Result, formatter: Formatter) -> Iterator[tuple[str, str]]:
    plan = result.plan
    if plan.inflation:
        yield "Inflation", f"{formatter.typed_percent(plan.inflation)} a {plan.unit}"
    if plan.fee:
        yield "Fee", f"{formatter.typed_percent(plan.fee)} a {plan.unit}"
    if plan.tax:
        yield "Tax on returns", formatter.typed_percent(plan.tax)
    if plan.spread:
        yield "Lower and higher rate", f"±{formatter.typed_percent(plan.spread)}"
    if plan.method_matters or plan.method is Method.SIMPLE:
        yield "Between interest dates", _METHOD_LABELS[plan.method]
    if plan.in_cents:
        yield "Rounding", "As on a statement"
    # Ending at zero is what the form does unless told otherwise, whether or not the plan gets there.
    if result.crossing and not result.stop:
        yield "At zero", "Carry on"
    if start := calendar_for(plan).label(Fraction(0)):
        yield "Start", start


def _describe_changes(result: Result, formatter: Formatter) -> Iterator[tuple[str, str]]:
    for index, change in enumerate(result.plan.changes):
        moment = describe_moment(result.plan, change.after)
        if change.kind is ChangeKind.RATE:
            text = _sentences.input_rate_change(formatter.typed_percent(change.amount), moment)
        else:
            text = _sentences.input_amount_change(describe_flow(result, index), moment)
        yield f"Change {index + 1}", text


def build_measures(result: Result) -> list[Measure]:
    """Return the figures that a comparison sets side by side. Every plan gives the same list of labels."""
    plan = result.plan
    formatter = formatter_for(plan)

    money_measure = partial(build_money_measure, formatter)

    first_payments = result.account.timeline.first_payments
    payment = first_payments.amount if first_payments else result.payment
    time = plan.term if plan.solve is Unknown.TIME else result.ending.time
    is_time_the_answer = plan.solve is Unknown.TIME or result.ending.is_at_zero
    # Without an inflation rate, a plan has no figure in today's money to set beside another plan's.
    real_value = result.real_value if plan.inflation else None
    has_effective_rate = not plan.in_periods and plan.compounding != Compounding.NEVER
    effective_rate = formatter.percent(result.account.stage_rates[0].effective) if has_effective_rate else ""
    payment_varies = bool(plan.growth) or any(change.kind is ChangeKind.PAYMENT for change in plan.changes)
    payment_measure = money_measure(
        "Regular payment", payment, matters=plan.solve is Unknown.PMT, key="payment"
    )
    return [
        money_measure("Starting amount", result.present_value, matters=plan.solve is Unknown.PV, key="start"),
        payment_measure._replace(per_year=plan.frequency, period=period_name(plan), varies=payment_varies),
        Measure(
            "Interest rate", describe_rate(result).figure, matters=plan.solve is Unknown.RATE, key="rate"
        ),
        Measure("Ends after", formatter.duration(time), time, matters=is_time_the_answer, key="time"),
        money_measure("Future value", result.future_value, key="future_value"),
        money_measure("Paid in", result.paid_in, matters=result.paid_in != 0),
        money_measure("Taken out", result.taken_out, matters=result.taken_out != 0),
        money_measure("Interest", result.interest),
        money_measure("In today’s money", real_value, matters=real_value is not None),
        Measure("Effective annual rate", effective_rate, matters=has_effective_rate, key="effective_rate"),
    ]


def build_json_figures(result: Result) -> dict[str, object]:
    """Return the figures of `result.json`, with rates in percent. Their keys are permanent."""
    plan = result.plan
    low, high = result.low_and_high or (None, None)
    return {
        "future_value": json_amount(result.future_value),
        "present_value": json_amount(result.present_value),
        "payment": json_amount(result.payment),
        "contributions": json_amount(result.contributions),
        "interest": json_amount(result.interest),
        "lump_sum_value": json_amount(result.lump_sum_value),
        "payments_value": json_amount(result.payments_value),
        "real_value": json_amount(result.real_value),
        "last_payment": json_amount(result.last_amount),
        "paid_in": json_amount(result.paid_in),
        "taken_out": json_amount(result.taken_out),
        "solved_amount": json_amount(result.solved_amount) if plan.unknown_change else None,
        "low_value": json_amount(low.future_value) if low else None,
        "high_value": json_amount(high.future_value) if high else None,
        "rate": json_precise(plan.rate, 100),
        "term": json_precise(plan.term),
        "exact_term": json_precise(result.exact_term),
        "other_rate": json_precise(result.other_rate, 100),
        "effective_annual_rate": None if plan.in_periods else json_precise(result.effective_rate, 100),
        "payments": result.payments,
        "ended_at": json_precise(result.ending.time) if result.ending.is_at_zero else None,
        "runs_out_at_payment": result.runs_out_at_payment,
        "changes": [_build_json_change(change, plan.places) for change in plan.changes],
    }


def _build_json_change(change: Change, places: int) -> dict[str, object]:
    if change.kind is ChangeKind.RATE:
        amount = json_precise(change.amount, 100)
    else:
        amount = json_amount(rounded(change.amount, places))
    return {
        "change": change.kind.value,
        "after": json_precise(change.after),
        "amount": amount,
        "real": change.is_real,
    }
