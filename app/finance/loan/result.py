"""The one result that feeds a loan's headline, working, schedule, charts and exports."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import accumulate

from ..arithmetic import decimal_context
from ..ending import Ending, EndingKind, LastAmount
from .amortization import Amortization, amortize, placed
from .apr import effective_apr, us_apr
from .plan import ChangeKind, Loan, NoSolution, Reason, Unknown
from .solve import Agreement, solve_agreement


@dataclass(frozen=True)
class Result:
    """Use it inside `precise()`. The costlier figures wait to be asked for."""

    question: Loan
    loan: Loan  # with its unknown filled in
    agreement: Agreement
    amortization: Amortization
    ending: Ending
    interest: Decimal
    overpaid: Decimal

    @property
    def payments(self) -> int:
        return len(self.amortization.rows)

    @property
    def payoff_date(self) -> date | None:
        return self.agreement.periods.due(self.payments)

    @property
    def total_paid(self) -> Decimal:
        return self.loan.debt + self.interest + self.loan.paid_fees

    @cached_property
    def baseline(self) -> Amortization | None:
        """The loan with its rate changes and no overpayments. It is None if that is never cleared."""
        if not self.overpaid:
            return self.amortization
        plain = self.loan.without_overpayments()
        try:
            walked = amortize(plain, self.agreement.periods) if plain.changes else self.agreement.amortization
        except NoSolution:
            return None
        return None if walked.rows[-1].closing else walked

    @property
    def saved(self) -> tuple[Decimal, int] | None:
        """The interest and the payments that overpaying saves."""
        if not (self.overpaid and self.baseline):
            return None
        return self.baseline.interest - self.interest, len(self.baseline.rows) - self.payments

    @cached_property
    def aprs(self) -> tuple[Decimal | None, Decimal | None]:
        """The US one, and that of the EU and the UK."""
        if not self.baseline:
            return None, None
        flows = [row.payment for row in self.baseline.rows], self.loan.amount - self.loan.paid_fees
        with decimal_context():
            return us_apr(*flows, self.agreement.periods), effective_apr(*flows, self.agreement.periods)


def project(question: Loan, agreement: Agreement | None = None) -> Result:
    """Raises NoAnswer. A loan that differs from another only in its changes can share its agreement."""
    with decimal_context():
        agreement = agreement or solve_agreement(question)
        loan = agreement.loan._replace(changes=question.changes, overpaying_lowers=question.overpaying_lowers)
        _refuse_if_cleared_at_once(loan, agreement)
        run = amortize(loan, agreement.periods) if loan.changes else agreement.amortization
        if run.rows[-1].closing:
            raise NoSolution(
                Reason.NOT_CLEARED_AFTER_CHANGES if loan.solve is Unknown.TIME else Reason.BALANCE_TOO_LARGE
            )
        made, time = run.last_payment, Fraction(len(run.rows), loan.frequency)
        is_on_time = len(run.rows) == loan.payments and loan.solve is not Unknown.TIME
        ending = Ending(
            EndingKind.TERM if is_on_time else EndingKind.PAID_OFF, time, LastAmount(time, made, made)
        )
        return Result(question, loan, agreement, run, ending, run.interest, run.overpaid)


def _refuse_if_cleared_at_once(loan: Loan, agreement: Agreement) -> None:
    if not loan.changes:
        return
    spans = placed(loan, agreement.periods).spans
    amounts = (
        it.amount if it.kind is not ChangeKind.RATE and 0 in span else 0
        for it, span in zip(loan.changes, spans, strict=True)
    )
    for place, total in enumerate(accumulate(amounts)):
        if total >= loan.debt:
            raise NoSolution(Reason.OVERPAID_AT_THE_START, loan.debt, place)
