"""A loan's result as a Report."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from ....finance.dates import DayCount
from ....finance.loan.plan import Kind, Loan, Rounding, Unknown
from ....finance.loan.result import Result
from ....inputs.dates import name_date
from ....inputs.form import how_often
from ....report.formatting import json_amount, json_precise
from ....report.report import Fact, Measure, Report
from ....report.sentences import Wording
from ..form import LoanForm
from ..links import query_of
from .answer import answer_to, bars_of, leads_with_us_apr, moment_of, period_of, rate_figure, writer_for
from .notes import events_of, notes_on
from .schedule import charts_of, schedule_of


def report_on(form: LoanForm, result: Result) -> Report:
    return Report(
        query=query_of(result.loan),
        name=result.loan.name,
        write=writer_for(result.loan),
        ending=result.ending,
        answer=answer_to(result),
        bars=bars_of(result),
        notes=notes_on(form, result),
        charts=charts_of(result),
        facts=facts_of(result),
        events=events_of(result),
        schedule=schedule_of(result, by_period=form.schedule.data == "period"),
        inputs=inputs_of(form, result),
        measures=measures_of(result),
        figures=figures_of(result),
    )


# Labelled figures: the key facts beside the chart, the inputs, a comparison's measures and the JSON.


_say = Wording("loan/notes.txt")


def _aprs(result: Result) -> dict[str, str]:
    """The one that fits the locale comes first."""
    write = writer_for(result.loan)
    texts = ("" if rate is None else write.percent(rate, 2) for rate in result.aprs)
    aprs = list(zip(("APR, US method", "APR, UK and EU method"), texts, strict=True))
    return dict(aprs if leads_with_us_apr(result.loan) else aprs[::-1])


def facts_of(result: Result) -> list[Fact]:
    write, last = writer_for(result.loan), result.ending.last
    aprs = [Fact(label, text) for label, text in _aprs(result).items() if text]
    facts = (
        [aprs[0]._replace(remark=_say.apr_is_an_estimate(bool(result.overpaid))), *aprs[1:]] if aprs else []
    )
    if result.payoff_date:
        facts.append(Fact("Paid off on", name_date(result.payoff_date)))
    facts.append(Fact("Number of payments", write.number(result.payments)))
    return [*facts, Fact("Last payment", write.money(last.made))] if last else facts


def inputs_of(form: LoanForm, result: Result) -> dict[str, str]:
    """Unused ones are left out."""
    loan, write = result.loan, writer_for(result.loan)
    given = {
        Unknown.AMOUNT: ("Amount borrowed", write.brief(loan.amount)),
        Unknown.PAYMENT: ("Payment", write.brief(loan.payment)),
        Unknown.RATE: ("Interest rate", f"{rate_figure(result)} a year"),
        Unknown.TIME: ("Term", write.duration(Fraction(loan.payments, loan.frequency))),
        Unknown.BALLOON: ("Balloon", loan.balloon and write.brief(loan.balloon)),
    }
    lines: dict[str, object] = {
        label: "Worked out" if it is loan.solve else text for it, (label, text) in given.items()
    }
    lines |= {
        "Payment frequency": how_often(loan.frequency),
        "Kind of rate": loan.rate_type.capitalize(),
        "Repayment": not loan.is_level and form.repay.choices["principal"],
        "Rounding": loan.rounding is not Rounding.NEAREST and form.round_payment.choices[loan.rounding],
        "Interest only": loan.interest_only and write.duration(Fraction(loan.interest_only, loan.frequency)),
        "Fees": loan.fees and _say.given_fees(write.brief(loan.fees), loan.fees_are_added),
        "Start date": loan.start and name_date(loan.start),
        "First payment": loan.first and name_date(loan.first),
        "Day count": loan.day_count is not DayCount.EQUAL and form.day_count.choices[loan.day_count],
        **dict(_changes(loan)),
        "Overpaying": result.overpaid and form.overpay.choices[str(form.overpay.data)],
        "Currency": loan.currency,
    }
    return {label: str(text) for label, text in lines.items() if text}


def _changes(loan: Loan) -> Iterator[tuple[str, str]]:
    write = writer_for(loan)
    for number, (kind, after, amount) in enumerate(loan.changes, 1):
        figure = write.typed_percent(amount) if kind is Kind.RATE else write.brief(amount)
        yield f"Change {number}", _say.given_change(kind, figure, period_of(loan), moment_of(loan, after))


def measures_of(result: Result) -> list[Measure]:
    loan, write, time = result.loan, writer_for(result.loan), result.ending.time

    def money(label: str, amount: Decimal, matters: object = True) -> Measure:
        return Measure(label, write.money(amount), amount, bool(matters))

    # Plans are compared row by row, so these come in one order whatever the locale.
    aprs = [
        Measure(label, _say.apr_as_agreed(text) if text and result.overpaid else text)
        for label, text in sorted(_aprs(result).items(), reverse=True)
    ]
    return [
        money("Total cost: interest and fees", result.interest + loan.fees),
        *aprs,
        money("Amount borrowed", loan.amount, loan.solve is Unknown.AMOUNT),
        Measure("Interest rate", rate_figure(result), matters=loan.solve is Unknown.RATE),
        money("Payment", result.agreement.payment),
        money("Last payment", result.run.last_payment, loan.balloon),
        Measure("Time to pay it off", write.duration(time), time),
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
