"""A loan's result as a Report."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from ....finance.dates import DayCount
from ....finance.loan.plan import ChangeKind, Loan, Rounding, Unknown
from ....finance.loan.result import Result
from ....inputs.dates import describe_date
from ....inputs.form import how_often
from ....report.formatting import json_amount, json_precise
from ....report.report import Answer, Bar, Chart, Fact, Measure, Report, Schedule
from ....report.sentences import Sentences
from ..form import LoanForm
from ..links import query_for_plan
from .answer import (
    answer_to,
    bars_of,
    describe_moment,
    formatter_for,
    leads_with_us_apr,
    period_name,
    rate_figure,
)
from .notes import events_of, notes_on
from .schedule import charts_of, schedule_of


class LoanReport(Report):
    def __init__(self, form: LoanForm, result: Result) -> None:
        super().__init__(
            query=query_for_plan(result.loan),
            name=result.loan.name,
            formatter=formatter_for(result.loan),
            ending=result.ending,
            notes=notes_on(form, result),
        )
        self._form = form
        self._result = result
        self._by_period = form.schedule.data == "period"

    @cached_property
    def answer(self) -> Answer:
        return answer_to(self._result)

    @cached_property
    def bars(self) -> list[Bar]:
        return bars_of(self._result)

    @cached_property
    def charts(self) -> list[Chart]:
        return charts_of(self._result)

    @cached_property
    def facts(self) -> list[Fact]:
        return facts_of(self._result)

    @cached_property
    def events(self) -> list[str]:
        return events_of(self._result)

    @cached_property
    def schedule(self) -> Schedule:
        return schedule_of(self._result, by_period=self._by_period)

    @cached_property
    def inputs(self) -> dict[str, str]:
        return inputs_of(self._form, self._result)

    @cached_property
    def measures(self) -> list[Measure]:
        return measures_of(self._result)

    @cached_property
    def json_figures(self) -> dict[str, object]:
        return figures_of(self._result)


# Labelled figures: the key facts beside the chart, the inputs, a comparison's measures and the JSON.


_sentences = Sentences("loan/notes.txt")


def _aprs(result: Result) -> list[Fact]:
    """Return the US APR and then the EU one. The text is empty for one that cannot be stated."""
    formatter = formatter_for(result.loan)
    us, effective = ("" if rate is None else formatter.percent(rate, 2) for rate in result.aprs)
    return [
        Fact("APR, US method", us, key="us_apr"),
        Fact("APR, UK and EU method", effective, key="effective_apr"),
    ]


def facts_of(result: Result) -> list[Fact]:
    formatter, last = formatter_for(result.loan), result.ending.last
    aprs = [apr for apr in _aprs(result) if apr.text]
    if not leads_with_us_apr(result.loan):
        aprs.reverse()
    facts = (
        [aprs[0]._replace(remark=_sentences.apr_is_an_estimate(bool(result.overpaid))), *aprs[1:]]
        if aprs
        else []
    )
    if result.payoff_date:
        facts.append(Fact("Paid off on", describe_date(result.payoff_date)))
    facts.append(Fact("Number of payments", formatter.number(result.payments)))
    return [*facts, Fact("Last payment", formatter.money(last.made), key="last_payment")] if last else facts


def inputs_of(form: LoanForm, result: Result) -> dict[str, str]:
    """Unused ones are left out."""
    loan, formatter = result.loan, formatter_for(result.loan)
    given = {
        Unknown.AMOUNT: ("Amount borrowed", formatter.brief_money(loan.amount)),
        Unknown.PAYMENT: ("Payment", formatter.brief_money(loan.payment)),
        Unknown.RATE: ("Interest rate", f"{rate_figure(result)} a year"),
        Unknown.TIME: ("Term", formatter.duration(Fraction(loan.payments, loan.frequency))),
        Unknown.BALLOON: ("Balloon", loan.balloon and formatter.brief_money(loan.balloon)),
    }
    lines: dict[str, object] = {
        label: "Worked out" if it is loan.solve else text for it, (label, text) in given.items()
    }
    lines |= {
        "Payment frequency": how_often(loan.frequency),
        "Kind of rate": loan.rate_type.capitalize(),
        "Repayment": not loan.is_level and form.repay.choices["principal"],
        "Rounding": loan.rounding is not Rounding.NEAREST and form.round_payment.choices[loan.rounding],
        "Interest only": loan.interest_only
        and formatter.duration(Fraction(loan.interest_only, loan.frequency)),
        "Fees": loan.fees and _sentences.given_fees(formatter.brief_money(loan.fees), loan.fees_are_added),
        "Start date": loan.start and describe_date(loan.start),
        "First payment": loan.first and describe_date(loan.first),
        "Day count": loan.day_count is not DayCount.EQUAL and form.day_count.choices[loan.day_count],
        **dict(_changes(loan)),
        "Overpaying": result.overpaid and form.overpay.choices[str(form.overpay.data)],
        "Currency": loan.currency,
    }
    return {label: str(text) for label, text in lines.items() if text}


def _changes(loan: Loan) -> Iterator[tuple[str, str]]:
    formatter = formatter_for(loan)
    for number, (kind, after, amount) in enumerate(loan.changes, 1):
        figure = formatter.typed_percent(amount) if kind is ChangeKind.RATE else formatter.brief_money(amount)
        yield (
            f"Change {number}",
            _sentences.given_change(kind, figure, period_name(loan), describe_moment(loan, after)),
        )


def measures_of(result: Result) -> list[Measure]:
    loan, formatter, time = result.loan, formatter_for(result.loan), result.ending.time

    def money(label: str, amount: Decimal, matters: object = True) -> Measure:
        return Measure(label, formatter.money(amount), amount, bool(matters))

    # Plans are compared row by row, so these come in one order whatever the locale.
    aprs = [
        Measure(label, _sentences.apr_as_agreed(text) if text and result.overpaid else text)
        for label, text, *_ in _aprs(result)
    ]
    return [
        money("Total cost: interest and fees", result.interest + loan.fees),
        *aprs,
        money("Amount borrowed", loan.amount, loan.solve is Unknown.AMOUNT),
        Measure("Interest rate", rate_figure(result), matters=loan.solve is Unknown.RATE),
        money("Payment", result.agreement.payment),
        money("Last payment", result.amortization.last_payment, loan.balloon),
        Measure("Time to pay it off", formatter.duration(time), time, key="time"),
        money("Interest", result.interest, loan.fees),
        money("Total paid", result.total_paid),
    ]


def figures_of(result: Result) -> dict[str, object]:
    """The JSON's keys are permanent."""
    loan, last, (apr, effective_apr) = result.loan, result.ending.last, result.aprs
    interest_saved, payments_saved = result.saved or (None, None)
    return {
        "amount": json_amount(loan.amount),
        "rate": json_precise(loan.rate, 100),
        "payment": json_amount(result.agreement.payment),
        "payments": result.payments,
        "last_payment": json_amount(last.made if last else None),
        "payoff_date": result.payoff_date and result.payoff_date.isoformat(),
        "interest": json_amount(result.interest),
        "total_paid": json_amount(result.total_paid),
        "interest_saved": json_amount(interest_saved),
        "payments_saved": payments_saved,
        "apr": json_precise(apr, 100),
        "effective_apr": json_precise(effective_apr, 100),
    }
