"""The loan engine's entry point, `project`, and the result that every page and export reads."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from ..arithmetic import ZERO, decimal_context
from ..ending import Ending, EndingKind, LastAmount
from .amortization import Amortization, amortize, place_changes
from .apr import effective_apr, us_apr
from .periods import Periods
from .plan import ChangeKind, Loan, NoSolution, Reason, Unknown
from .solve import Agreement, solve_agreement


@dataclass(frozen=True)
class Result:
    """A loan, solved and repaid with its changes.

    The properties calculate when they are read, so read them inside `decimal_context()`.
    """

    question: Loan  # as it was asked
    loan: Loan  # with its unknown filled in
    agreement: Agreement  # the loan without its changes
    amortization: Amortization  # the schedule with the changes
    ending: Ending
    interest: Decimal  # in total
    overpaid: Decimal  # in total

    @property
    def payments(self) -> int:
        """The number of payments that were made, which can be fewer than the term."""
        return len(self.amortization.rows)

    @property
    def payoff_date(self) -> date | None:
        """The date of the last payment, or None if the loan has no dates."""
        return self.agreement.periods.due_date(self.payments)

    @property
    def total_paid(self) -> Decimal:
        """The total of every payment and overpayment, and of the fees paid at the start."""
        return self.loan.debt + self.interest + self.loan.paid_fees

    @cached_property
    def baseline(self) -> Amortization | None:
        """The schedule with the rate changes and no overpayments, or None if that never clears the loan."""
        if not self.overpaid:
            return self.amortization
        try:
            amortization = _amortize_with_changes(self.loan.without_overpayments(), self.agreement)
        except NoSolution:
            return None
        return None if amortization.rows[-1].closing else amortization

    @property
    def saved_by_overpaying(self) -> tuple[Decimal, int] | None:
        """The interest and the number of payments that overpaying saves.

        It is None if nothing is overpaid, or if the loan would never be cleared without overpaying.
        """
        if not self.overpaid or self.baseline is None:
            return None
        interest_saved = self.baseline.interest - self.interest
        payments_saved = len(self.baseline.rows) - self.payments
        return interest_saved, payments_saved

    @cached_property
    def aprs(self) -> tuple[Decimal | None, Decimal | None]:
        """The US APR and the effective APR (EU and UK) of the loan without its overpayments, as fractions.

        Both are None if that loan is never cleared. The second is also None if it is too large to state.
        """
        if self.baseline is None:
            return None, None
        payments = [row.payment for row in self.baseline.rows]
        received = self.loan.amount - self.loan.paid_fees
        periods = self.agreement.periods
        with decimal_context():
            return us_apr(payments, received, periods), effective_apr(payments, received, periods)


def project(question: Loan, agreement: Agreement | None = None) -> Result:
    """Solve a loan for its unknown, and repay it with its changes. Raises NoSolution if there is no answer.

    To save solving again, pass the `agreement` of a loan that differs from this one only in its changes.

    >>> result = project(Loan(amount=Decimal(200_000), rate=Decimal("0.06"), payments=360))
    >>> result.loan.payment, result.payments
    (Decimal('1199.10'), 360)
    """
    with decimal_context():
        if agreement is None:
            agreement = solve_agreement(question)
        loan = agreement.loan._replace(
            changes=question.changes, overpaying_lowers_payment=question.overpaying_lowers_payment
        )
        _check_overpayments_at_start(loan, agreement.periods)
        amortization = _amortize_with_changes(loan, agreement)
        if amortization.rows[-1].closing:
            if loan.solve is Unknown.TIME:
                raise NoSolution(Reason.NOT_CLEARED_AFTER_CHANGES)
            raise NoSolution(Reason.BALANCE_TOO_LARGE)
        return Result(
            question,
            loan,
            agreement,
            amortization,
            _build_ending(loan, amortization),
            amortization.interest,
            amortization.overpaid,
        )


def _amortize_with_changes(loan: Loan, agreement: Agreement) -> Amortization:
    """Return the loan's schedule, reusing the agreement's if the loan has no changes."""
    return amortize(loan, agreement.periods) if loan.changes else agreement.amortization


def _check_overpayments_at_start(loan: Loan, periods: Periods) -> None:
    """Raise NoSolution if overpayments at the very start would clear the debt, naming the one that does."""
    if not loan.changes:
        return
    spans = place_changes(loan, periods).spans
    total = ZERO
    for index, change in enumerate(loan.changes):
        if change.kind is not ChangeKind.RATE and 0 in spans[index]:
            total += change.amount
        if total >= loan.debt:
            raise NoSolution(Reason.OVERPAID_AT_THE_START, loan.debt, index)


def _build_ending(loan: Loan, amortization: Amortization) -> Ending:
    """Return how a cleared loan ended: at the end of its term, or else whenever it was paid off."""
    payments = len(amortization.rows)
    years = Fraction(payments, loan.frequency)
    ran_full_term = loan.solve is not Unknown.TIME and payments == loan.payments
    kind = EndingKind.TERM if ran_full_term else EndingKind.PAID_OFF
    last_payment = amortization.last_payment
    return Ending(kind, years, LastAmount(years, last_payment, last_payment))
