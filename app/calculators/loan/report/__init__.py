"""A loan's result as a `Report`: everything that the page, the JSON and the CSV say about it.

This module holds the report itself and its labelled figures: the key facts, the inputs, a comparison's
measures and the JSON. The other parts are in `answer`, `notes`, `schedule` and `what_if`.
"""

from decimal import Decimal
from functools import cached_property, partial

from ....finance.arithmetic import ZERO
from ....finance.dates import DayCount
from ....finance.loan.plan import Change, ChangeKind, Loan, Rounding, Unknown
from ....finance.loan.result import Result
from ....inputs.dates import describe_date
from ....inputs.form import frequency_label
from ....report.formatting import json_amount, json_precise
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
from ..form import LoanForm
from ..links import query_for_plan
from .answer import (
    build_answer,
    build_bars,
    describe_moment,
    ends_with_lump,
    find_regular_overpayment,
    format_rate,
    format_time_for,
    formatter_for,
    leads_with_us_apr,
    period_name,
)
from .notes import build_events, build_notes
from .schedule import build_charts, build_schedule

_sentences = Sentences("loan/notes.txt")
_verdict_sentences = Sentences("sections/verdict.txt")


class LoanReport(Report):
    """The report on one loan. `Report` describes each part."""

    def __init__(self, form: LoanForm, result: Result) -> None:
        super().__init__(
            query=query_for_plan(result.loan),
            name=result.loan.name,
            formatter=formatter_for(result.loan),
            ending=result.ending,
            notes=build_notes(form, result),
        )
        self._form = form
        self._result = result
        self._by_period = form.schedule.data == "period"

    @cached_property
    def answer(self) -> Answer:
        return build_answer(self._result)

    @cached_property
    def bars(self) -> list[Bar]:
        return build_bars(self._result)

    @cached_property
    def charts(self) -> list[Chart]:
        return build_charts(self._result)

    @cached_property
    def facts(self) -> list[Fact]:
        return build_facts(self._result)

    @cached_property
    def events(self) -> list[str]:
        return build_events(self._result)

    @cached_property
    def schedule(self) -> Schedule:
        return build_schedule(self._result, by_period=self._by_period)

    @cached_property
    def inputs(self) -> dict[str, str]:
        return describe_inputs(self._form, self._result)

    @cached_property
    def measures(self) -> list[Measure]:
        return build_measures(self._result)

    @cached_property
    def json_figures(self) -> dict[str, object]:
        return build_json_figures(self._result)

    def describe_gaps(self, name: str, first_name: str, gaps: dict[str, Gap]) -> str:
        return _verdict_sentences.loan(name, first_name, gaps)


def build_facts(result: Result) -> list[Fact]:
    """Return the key figures that the answer has not given, starting with the APR of the person's country."""
    loan = result.loan
    formatter = formatter_for(loan)
    facts = [apr for apr in _build_apr_facts(result) if apr.text]
    if not leads_with_us_apr(loan):
        facts.reverse()
    if not (loan.fees or loan.start):
        # The other country's APR would only be the same rate, compounded differently.
        facts = facts[:1]
    if facts:
        remark = _sentences.apr_is_an_estimate(has_overpayments=bool(result.overpaid))
        facts[0] = facts[0]._replace(remark=remark)

    facts.append(Fact("Number of payments", formatter.number(result.payments)))
    if not ends_with_lump(result):
        last_payment = formatter.money(result.amortization.last_payment)
        facts.append(Fact("Last payment", last_payment, key="last_payment"))
    return facts


def _build_apr_facts(result: Result) -> list[Fact]:
    """Return the US APR and then the EU one. The text is empty for one that cannot be stated."""
    formatter = formatter_for(result.loan)
    us_apr, effective_apr = result.aprs

    def format_apr(apr: Decimal | None) -> str:
        return "" if apr is None else formatter.percent(apr, 2)

    return [
        Fact("APR, US method", format_apr(us_apr), key="us_apr"),
        Fact("APR, UK and EU method", format_apr(effective_apr), key="effective_apr"),
    ]


def describe_inputs(form: LoanForm, result: Result) -> dict[str, str]:
    """Return each input in words, under its label. Options that the loan does not use are left out."""
    loan = result.loan
    formatter = formatter_for(loan)

    def unless_solved(quantity: Unknown, text: str) -> str:
        return WORKED_OUT if quantity is loan.solve else text

    inputs = {
        "Amount borrowed": unless_solved(Unknown.AMOUNT, formatter.brief_money(loan.amount)),
        "Payment": unless_solved(Unknown.PAYMENT, formatter.brief_money(loan.payment)),
        "Interest rate": unless_solved(Unknown.RATE, f"{format_rate(loan)} a year"),
        "Term": unless_solved(Unknown.TIME, format_time_for(loan, loan.payments)),
    }
    if loan.balloon or loan.solve is Unknown.BALLOON:
        inputs["Balloon"] = unless_solved(Unknown.BALLOON, formatter.brief_money(loan.balloon))
    inputs["Payment frequency"] = frequency_label(loan.frequency)
    inputs["Kind of rate"] = loan.rate_type.capitalize()
    inputs.update(_describe_options(form, loan))
    for number, change in enumerate(loan.changes, 1):
        inputs[f"Change {number}"] = _describe_change(loan, change)
    if result.overpaid:
        inputs["Overpaying"] = form.overpay.choices[str(form.overpay.data)]
    inputs["Currency"] = loan.currency
    return inputs


def _describe_options(form: LoanForm, loan: Loan) -> dict[str, str]:
    """Return the options and dates that differ from the defaults, in words, under their labels."""
    options = {}
    if not loan.is_level:
        options["Repayment"] = form.repay.choices["principal"]
    if loan.rounding is not Rounding.NEAREST:
        options["Rounding"] = form.round_payment.choices[loan.rounding]
    if loan.interest_only:
        options["Interest only"] = format_time_for(loan, loan.interest_only)
    if loan.fees:
        fees = formatter_for(loan).brief_money(loan.fees)
        options["Fees"] = _sentences.fees_input(fees, loan.fees_are_added)
    if loan.start:
        options["Start date"] = describe_date(loan.start)
    if loan.first_payment_date:
        options["First payment"] = describe_date(loan.first_payment_date)
    if loan.day_count is not DayCount.EQUAL:
        options["Day count"] = form.day_count.choices[loan.day_count]
    return options


def _describe_change(loan: Loan, change: Change) -> str:
    """Return a change in words, as it was entered, whether or not it has any effect."""
    formatter = formatter_for(loan)
    if change.kind is ChangeKind.RATE:
        figure = formatter.typed_percent(change.amount)
    else:
        figure = formatter.brief_money(change.amount)
    moment = describe_moment(loan, change.after)
    return _sentences.change_input(change.kind, figure, period_name(loan), moment)


def build_measures(result: Result) -> list[Measure]:
    """Return the figures for a comparison. It goes row by row, so every loan has them in the same order."""
    loan = result.loan
    formatter = formatter_for(loan)
    time = result.ending.time

    money_measure = partial(build_money_measure, formatter)

    apr_measures = []
    for apr in _build_apr_facts(result):
        text = _sentences.apr_without_overpayments(apr.text) if apr.text and result.overpaid else apr.text
        apr_measures.append(Measure(apr.label, text))

    first_payment = result.amortization.rows[0].payment + find_regular_overpayment(result, 1)
    payment_measure = money_measure("Payment at first", first_payment, key="payment")
    # Overpayments can clear a loan before its balloon falls due.
    balloon = result.amortization.last_payment if loan.balloon and result.payments == loan.payments else ZERO
    return [
        money_measure("Total cost: interest and fees", result.interest + loan.fees, key="cost"),
        *apr_measures,
        money_measure("Amount borrowed", loan.amount, matters=loan.solve is Unknown.AMOUNT, key="borrowed"),
        Measure("Interest rate", format_rate(loan), matters=loan.solve is Unknown.RATE),
        payment_measure._replace(per_year=loan.frequency, period=period_name(loan)),
        money_measure("Overpaid in all", result.overpaid, matters=bool(result.overpaid), key="overpaid"),
        money_measure("Balloon, as paid", balloon, matters=bool(balloon), key="balloon"),
        Measure("Time to pay it off", formatter.duration(time), time, key="time"),
        # Without fees, the interest is the same as the total cost.
        money_measure("Interest", result.interest, matters=bool(loan.fees)),
        money_measure("Total paid", result.total_paid),
    ]


def build_json_figures(result: Result) -> dict[str, object]:
    """Return the figures of `result.json`, whose keys are permanent. Rates are percentages."""
    loan = result.loan
    last_payment = result.ending.last
    us_apr, effective_apr = result.aprs
    interest_saved, payments_saved = result.saved_by_overpaying or (None, None)
    return {
        "amount": json_amount(loan.amount),
        "rate": json_precise(loan.rate, 100),
        "payment": json_amount(result.agreement.payment),
        "payments": result.payments,
        "last_payment": json_amount(last_payment.paid if last_payment else None),
        "payoff_date": result.payoff_date.isoformat() if result.payoff_date else None,
        "interest": json_amount(result.interest),
        "total_paid": json_amount(result.total_paid),
        "interest_saved": json_amount(interest_saved),
        "payments_saved": payments_saved,
        "apr": json_precise(us_apr, 100),
        "effective_apr": json_precise(effective_apr, 100),
    }
