"""The answer: its figure, the sentence that restates the loan, and the split."""

from fractions import Fraction
from typing import NamedTuple

from ....finance.ending import How
from ....finance.loan.plan import Kind, Unknown
from ....finance.loan.result import Result
from ....inputs.form import how_often
from ....report.report import Answer, Bar, Part, bar_of
from ....report.sentences import Wording
from .told import Made, Moment, changes_made, payment_moment, period_of, writer_for

_ENDINGS = {how: Wording(f"loan/endings/{how}.txt") for how in (How.TERM, How.PAID_OFF)}
_say = Wording("loan/phrases.txt")


class Told(NamedTuple):
    """What the endings' templates are given."""

    question: str
    amount: str
    added_fees: str
    rate: str
    rate_type: str
    payment: str
    period: str
    often: str
    is_level: bool
    interest_only: str  # how long, if at all
    is_all_interest: bool
    has_balloon: bool
    changes: int
    extra: str  # with every payment, where that is the only change
    last: str
    end: Moment
    interest: str


def _told(result: Result) -> Told:
    loan, write, last = result.loan, writer_for(result.loan), result.ending.last
    made = list(changes_made(result).values())
    return Told(
        question=loan.solve,
        amount=write.brief(loan.amount),
        added_fees=write.brief(loan.fees) if loan.debt != loan.amount else "",
        rate=rate_figure(result),
        rate_type=loan.rate_type,
        payment=write.brief(result.agreement.payment),
        period=period_of(loan),
        often=how_often(loan.frequency).lower(),
        is_level=loan.is_level,
        interest_only=write.duration(Fraction(loan.interest_only, loan.frequency))
        if loan.interest_only
        else "",
        is_all_interest=loan.interest_only == loan.most_payments,
        has_balloon=bool(loan.balloon),
        changes=len(made),
        extra=write.brief(made[0].change.amount) if _always_overpays(made, result) else "",
        last=write.money(last.made) if last else "",
        end=payment_moment(result, result.payments),
        interest=write.money(result.interest),
    )


def _always_overpays(made: list[Made], result: Result) -> bool:
    return [(it.change.kind, it.number) for it in made] == [(Kind.EXTRA, 1)] and result.payments > 1


def rate_figure(result: Result) -> str:
    return writer_for(result.loan).percent(result.loan.rate, 4 if result.loan.solve is Unknown.RATE else 10)


def answer_figure(result: Result) -> str:
    loan, write = result.loan, writer_for(result.loan)
    if loan.solve in (Unknown.RATE, Unknown.TIME):
        return rate_figure(result) if loan.solve is Unknown.RATE else write.duration(result.ending.time)
    amounts = {
        Unknown.PAYMENT: result.agreement.payment,
        Unknown.AMOUNT: loan.amount,
        Unknown.BALLOON: loan.balloon,
    }
    return write.money(amounts[loan.solve])


def answer_to(result: Result) -> Answer:
    told = _told(result)
    return Answer(_say.label(told), answer_figure(result), _ENDINGS[result.ending.how].sentence(told))


def bars_of(result: Result) -> list[Bar]:
    loan, write = result.loan, writer_for(result.loan)
    parts = (
        Part("start", "Borrowed", loan.amount),
        Part("out", "Fees", loan.fees),
        Part("interest", "Interest", result.interest),
    )
    return [bar_of(f"Total paid: {write.money(result.total_paid)}", parts, write)]
