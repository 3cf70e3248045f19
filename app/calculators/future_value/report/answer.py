"""The answer: its headline figure, its sentence, the bars that split it, and the events on the way.

The second half of the file puts the parts of a plan into words, for these and the rest of the report.
"""

from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from ....finance.arithmetic import decimal_context
from ....finance.ending import EndingKind
from ....finance.future_value.plan import Change, ChangeKind, Plan, Unknown
from ....finance.future_value.result import Result
from ....finance.future_value.schedule import totals_at
from ....finance.future_value.timeline import Stream
from ....finance.rates import Compounding
from ....inputs.form import PERIOD_NAMES, frequency_label
from ....report.formatting import SOLVED_RATE_PLACES, Calendar, Formatter
from ....report.report import Answer, Bar, BarPart, build_balanced_bars
from ....report.sentences import Sentences

_sentences = Sentences("future_value/changes.txt")

# Each file has the macros `label` and `sentence`. All but term.txt also have `last_amount`.
ENDING_SENTENCES = {
    EndingKind.TERM: Sentences("future_value/endings/term.txt"),
    EndingKind.TARGET: Sentences("future_value/endings/target.txt"),
    EndingKind.RAN_OUT: Sentences("future_value/endings/ran_out.txt"),
    EndingKind.PAID_OFF: Sentences("future_value/endings/paid_off.txt"),
}
_ZERO_LABELS = {EndingKind.RAN_OUT: "Money runs out", EndingKind.PAID_OFF: "Paid off"}


class MomentText(NamedTuple):
    """A moment of the plan, ready for a sentence."""

    after: str  # the time since the start, such as "5 years"; empty at the start itself
    label: str  # the age and month, where known


class FlowText(NamedTuple):
    """An amount that is paid in or taken out, once or repeatedly, ready for a sentence."""

    amount: str  # as typed, without its sign
    sign: int  # 1 if paid in, −1 if taken out, 0 for nothing
    period: str  # the time between two amounts, such as "month"; empty for a one-off
    is_real: bool  # whether `amount` is in today's money
    first_amount: str = ""  # the first amount really paid, if inflation makes it differ from `amount`
    rise: str = ""  # the percentage by which it rises or falls; empty if every amount paid is the same
    rise_period: str = ""  # how often it rises or falls: each "year" or each "period"
    is_falling: bool = False


class ChangeText(NamedTuple):
    """A change to the plan, ready for a sentence."""

    kind: ChangeKind
    moment: MomentText
    flow: FlowText | None = None  # None for a change of rate
    rate: str = ""  # empty for any other change


class RateText(NamedTuple):
    """The opening interest rate, ready for a sentence."""

    figure: str
    unit: str  # "year" or "period"
    kind: str  # "effective", "simple", "simple_until_added", "compounded" or "per_period"
    compounding: str  # how often interest is added, such as "monthly"
    tax: str  # empty if there is none
    fee: str  # empty if there is none


class FutureValueContext:
    """The `context` that the templates in `endings/` and `phrases.txt` read.

    A label needs little of it, so the parts that take work are properties.
    """

    def __init__(self, result: Result) -> None:
        plan = result.plan
        self._result = result
        self._plan = plan
        self._formatter = formatter_for(plan)
        self.question = plan.solve
        self.in_advance = plan.in_advance
        self.has_target = bool(plan.fv)
        self.period = period_name(plan)
        self.falls_short = result.falls_short
        self.start_sign = _sign(result.present_value)  # −1 if it is owed
        self.balance_sign = _sign(result.future_value)  # −1 if it is owed

    @property
    def start(self) -> str:
        """The starting amount, without its sign."""
        return self._formatter.brief_money(self._result.present_value)

    @property
    def balance(self) -> str:
        """The closing balance, without its sign. Where it is a typed target, ".00" is left off."""
        if self.question in (Unknown.FV, Unknown.TIME):
            return self._formatter.unsigned_money(self._result.future_value)
        return self._formatter.brief_money(self._result.future_value)

    @property
    def real_balance(self) -> str:
        """The closing balance in today's money, without its sign. It is empty unless the target is in it."""
        if not has_real_target(self._plan):
            return ""
        return self._formatter.brief_money(self._result.real_value)

    @property
    def inflation(self) -> str:
        """The rate of inflation."""
        return self._formatter.typed_percent(self._plan.inflation)

    @property
    def end(self) -> MomentText:
        """The moment at which the plan ends."""
        return describe_moment(self._plan, self._result.ending.time)

    @property
    def rate(self) -> RateText:
        """The opening interest rate."""
        return describe_rate(self._result)

    @property
    def effective_rate(self) -> str:
        """The effective annual rate that a solved rate gives. It is empty if the two would read the same."""
        if self.question is not Unknown.RATE or self._plan.compounding == Compounding.NEVER:
            return ""
        rates = self._result.account.stage_rates[0]
        effective = self._formatter.percent(rates.effective, SOLVED_RATE_PLACES)
        return "" if effective == self._formatter.percent(rates.net, SOLVED_RATE_PLACES) else effective

    @cached_property
    def payment(self) -> FlowText | None:
        """The regular payment that the plan starts with, or None if it starts with none."""
        account = self._result.account
        stream = account.timeline.first_payments
        if stream is None or stream.first_tick > account.end:
            return None
        return describe_flow(self._result, stream.change_index)

    @cached_property
    def _later_changes(self) -> dict[int, Change]:
        """The changes that take effect, by index, but for any that replace the opening payment or rate."""
        return {
            index: change
            for index, change in find_applied_changes(self._result).items()
            if change.after > 0 or change.kind not in (ChangeKind.PAYMENT, ChangeKind.RATE)
        }

    @property
    def later_change_kinds(self) -> list[ChangeKind]:
        """The kind of each later change."""
        return [change.kind for change in self._later_changes.values()]

    @property
    def first_later_change(self) -> ChangeText:
        """The first of the later changes, of which there must be one."""
        index, change = next(iter(self._later_changes.items()))
        moment = describe_moment(self._plan, change.after)
        if change.kind is ChangeKind.RATE:
            return ChangeText(change.kind, moment, rate=self._formatter.typed_percent(change.amount))
        return ChangeText(change.kind, moment, describe_flow(self._result, index))

    @cached_property
    def unknown_change(self) -> tuple[FlowText, MomentText] | None:
        """The amount and the moment of the change that was solved for, if one was."""
        change = self._plan.unknown_change
        if change is None:
            return None
        flow = describe_flow(self._result, self._plan.changes.index(change))
        return flow, describe_moment(self._plan, change.after)


def build_answer(result: Result, *, with_sentence: bool = True) -> Answer:
    """Return the headline's label and figure, and the sentence that restates the plan."""
    ending_sentences = ENDING_SENTENCES[result.ending.kind]
    context = FutureValueContext(result)
    if result.plan.solve is not Unknown.FV:
        figure = format_solved_value(result.plan)
    elif result.ending.is_at_zero:
        # The future value is zero, so the useful answer is how long that took.
        figure = formatter_for(result.plan).duration(result.ending.time)
    else:
        figure = context.balance
    sentence = ending_sentences.sentence(context) if with_sentence else ""
    return Answer(ending_sentences.label(context), figure, sentence, result.falls_short)


def format_solved_value(plan: Plan) -> str:
    """Return the amount, rate or time that a plan was solved for, as text.

    An amount has no sign, because the answer's label says which way it goes.
    """
    formatter = formatter_for(plan)
    if plan.solved_amount is not None:
        return formatter.unsigned_money(plan.solved_amount)
    if plan.solve is Unknown.RATE:
        return formatter.percent(plan.rate, SOLVED_RATE_PLACES)
    return formatter.duration(plan.term)


def answer_value(result: Result) -> Decimal | Fraction:
    """Return the number behind the headline figure, so that two answers can be subtracted."""
    plan = result.plan
    if plan.solve is Unknown.FV:
        return result.ending.time if result.ending.is_at_zero else abs(result.future_value)
    if result.solved_amount is not None:
        return abs(result.solved_amount)
    return plan.rate if plan.solve is Unknown.RATE else plan.term


def build_bars(result: Result) -> list[Bar]:
    """Return the bars that show where the money comes from and where it goes."""
    if result.interest > 0:
        interest_label = "Interest"
    elif any(rates.net < 0 for rates in result.account.stage_rates):
        interest_label = "Negative interest"
    else:
        interest_label = "Interest charged"
    start_label = "Start" if result.present_value > 0 else "Owed at the start"
    end_label = "Left at the end" if result.future_value > 0 else "Owed at the end"
    # The parts are signed so that they sum to zero.
    parts = [
        BarPart("start", start_label, result.present_value),
        BarPart("paid", "Paid in", result.paid_in),
        BarPart("out", "Taken out", -result.taken_out),
        BarPart("interest", interest_label, result.interest),
        BarPart("end", end_label, -result.future_value),
    ]
    return build_balanced_bars(parts, formatter_for(result.plan))


def build_events(result: Result) -> list[str]:
    """Return a paragraph for each moment at which the plan changes: the balance then, and each change."""
    changes = result.plan.changes
    events = []
    for time, indexes in groupby(find_applied_changes(result), key=lambda index: changes[index].after):
        sentences = [_describe_balance_at(result, time)]
        sentences.extend(_describe_change(result, index) for index in indexes)
        events.append(" ".join(sentences))
    return events


def _describe_balance_at(result: Result, time: Fraction) -> str:
    """Return the sentence that gives the balance just before the changes at `time`."""
    account = result.account
    formatter = formatter_for(result.plan)
    tick = account.timeline.tick(time)
    with decimal_context(account.digits):
        totals = totals_at(account, tick, account.position_before_changes(tick))
    real_amount = ""
    if totals.real_balance != totals.balance:
        real_amount = formatter.unsigned_money(totals.real_balance)
    amount = formatter.unsigned_money(totals.balance)
    return _sentences.balance(describe_moment(result.plan, time), amount, totals.balance < 0, real_amount)


def _describe_change(result: Result, index: int) -> str:
    """Return the sentence that says what the change at `index` does."""
    change = result.plan.changes[index]
    if change.kind is ChangeKind.RATE:
        return _sentences.rate_change(
            formatter_for(result.plan).typed_percent(change.amount), result.plan.unit
        )
    flow = describe_flow(result, index)
    if _is_first_amount_cut(result, index):
        return _sentences.cut_short(flow)
    if change.kind is ChangeKind.PAYMENT:
        return _sentences.payment_change(flow)
    if change.kind is ChangeKind.YEARLY:
        return _sentences.yearly_change(flow, result.plan.has_payments)
    return _sentences.one_off(flow)


def _is_first_amount_cut(result: Result, index: int) -> bool:
    """Return whether the very first amount of the change at `index` is cut because the plan stops at zero."""
    stream = find_stream(result, index)
    stop = result.stop
    if stream is None or stop is None:
        return False
    moves_towards_zero = stream.amount * stop.due > 0
    return stop.is_cut and stream.first_tick == stop.tick and (moves_towards_zero or stop.by_interest)


# The parts of a plan, in words.


def formatter_for(plan: Plan) -> Formatter:
    """Return the formatter for the plan's locale, currency and unit of time."""
    return Formatter(plan.locale, plan.currency, plan.unit, plan.frequency)


def calendar_for(plan: Plan) -> Calendar:
    """Return the calendar that labels the plan's moments with a month and an age."""
    return Calendar(plan.start, plan.age, plan.dates_in_days)


def period_name(plan: Plan, times_a_year: int | None = None) -> str:
    """Return the word for a period that comes `times_a_year`, which by default is the payment period."""
    return "period" if plan.in_periods else PERIOD_NAMES[times_a_year or plan.frequency]


def describe_moment(plan: Plan, time: Fraction) -> MomentText:
    """Return the words for the moment that is `time` after the plan's start."""
    places = 2 if plan.solve is Unknown.TIME else 4
    after = formatter_for(plan).duration(time, places) if time else ""
    return MomentText(after, calendar_for(plan).label(time))


def describe_flow(result: Result, index: int | None) -> FlowText:
    """Return the words for the amount of the change at `index`, or for the opening payment if it is None."""
    plan = result.plan
    formatter = formatter_for(plan)
    change = Change(ChangeKind.PAYMENT, Fraction(0), plan.pmt) if index is None else plan.changes[index]
    if change.kind is ChangeKind.PAYMENT:
        period = period_name(plan)
    elif change.kind is ChangeKind.YEARLY:
        period = plan.unit
    else:
        period = ""
    flow = FlowText(formatter.brief_money(change.amount), _sign(change.amount), period, change.is_real)

    stream = find_stream(result, index)
    if stream is None:
        return flow
    if stream.rises_by(result.account.end):
        rise = formatter.typed_percent(abs(stream.rise - 1))
        flow = flow._replace(rise=rise, rise_period=plan.unit, is_falling=stream.rise < 1)
    if stream.amount != change.amount:
        flow = flow._replace(first_amount=formatter.brief_money(stream.amount))
    return flow


def describe_rate(result: Result) -> RateText:
    """Return the words for the opening rate, with its compounding, tax and fee."""
    plan = result.plan
    formatter = formatter_for(plan)
    if plan.rate_is_effective:
        kind = "effective"
    elif plan.compounding == Compounding.NEVER:
        kind = "simple"
    elif plan.in_periods:
        kind = "per_period"
    elif plan.has_simple_interest:
        kind = "simple_until_added"
    else:
        kind = "compounded"
    rate = find_opening_rate(result)
    if plan.solve is Unknown.RATE:
        figure = formatter.percent(rate, SOLVED_RATE_PLACES)
    else:
        figure = formatter.typed_percent(rate)
    return RateText(
        figure=figure,
        unit=plan.unit,
        kind=kind,
        compounding=frequency_label(plan.compounding).lower(),
        tax=formatter.typed_percent(plan.tax) if plan.tax else "",
        fee=formatter.typed_percent(plan.fee) if plan.fee else "",
    )


def has_real_target(plan: Plan) -> bool:
    """Return whether the plan aims at an amount in today's money that inflation changes."""
    return bool(plan.fv_is_real and plan.fv and plan.inflation)


def find_opening_rate(result: Result) -> Decimal:
    """Return the first rate, before tax and fee: the plan's own, unless a change replaces it at the start."""
    rate = result.account.timeline.stages[0].rate
    return result.plan.rate if rate is None else rate


def find_stream(result: Result, index: int | None) -> Stream | None:
    """Return the amounts paid under the change at `index`, or under the opening payment if it is None.

    Return None if no such amount falls due before the plan ends.
    """
    for stream in result.account.timeline.streams:
        if stream.change_index == index and stream.first_tick <= result.account.end:
            return stream
    return None


def find_applied_changes(result: Result) -> dict[int, Change]:
    """Return the changes that take effect before the plan ends, by their index in `plan.changes`."""
    applied = {}
    for index, change in enumerate(result.plan.changes):
        stops_amounts = change.amount == 0 and change.kind is not ChangeKind.ONCE
        if change.kind is ChangeKind.RATE or stops_amounts:
            is_applied = change.after < result.ending.time
        else:
            is_solved_as_zero = change.is_unknown and change.amount == 0
            is_applied = is_solved_as_zero or find_stream(result, index) is not None
        if is_applied:
            applied[index] = change
    return applied


def label_change(result: Result, change: Change) -> str:
    """Return the few words that mark a change on the chart and in the schedule."""
    if change.kind is ChangeKind.RATE:
        return f"Rate {formatter_for(result.plan).percent(change.amount)}"
    if change.kind is ChangeKind.ONCE:
        return "Taken out once" if change.amount < 0 else "Paid in once"
    if change.kind is ChangeKind.YEARLY:
        return "Extra amounts" if change.amount else "Extra amounts stop"
    if change.amount < 0:
        return "Taking out"
    return "New payment" if change.amount else "Payments stop"


def find_zero_mark(result: Result) -> tuple[Fraction, str] | None:
    """Return the time and label of the moment when the plan ends at zero, or else first passes zero."""
    if result.ending.is_at_zero:
        return result.ending.time, _ZERO_LABELS[result.ending.kind]
    if result.crossing:
        return result.crossing.time, "Passes zero"
    return None


def _sign(amount: Decimal) -> int:
    """Return 1, 0 or −1 for an amount that is positive, exactly zero or negative."""
    return int(amount.compare(0))
