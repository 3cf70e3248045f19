"""Opens a plan's account at the precision that it needs, within the limits."""

from decimal import Decimal
from fractions import Fraction
from itertools import chain

from ..arithmetic import DIGITS, decimal_context
from ..limits import MAX_BALANCE
from .account import Account
from .bank_account import BankAccount
from .formula_account import FormulaAccount
from .plan import MAX_DATES, NoSolution, Plan, Reason

# A long loan's two parts can be vast and still cancel. Past this, the digits needed cost too much.
_MAX_PART = Decimal("1e200")
# Most plans stay under this size, and keep the same margin with fewer digits.
_ORDINARY, _ORDINARY_DIGITS = Decimal("1e11"), DIGITS - 19
_LOOKS = 32
# The dates of a part year do not come evenly.
_SPARE_DATES = 2


def account_for(plan: Plan) -> Account:
    """In the current context, and with no check on its size."""
    if not plan.runs_by_date:
        return FormulaAccount(plan)
    if plan.term > longest_term(plan):
        raise NoSolution(Reason.TOO_MANY_DATES)
    return BankAccount(plan)


def longest_term(plan: Plan) -> Fraction:
    if plan.runs_by_date and (dates := plan.dates_per_year):
        return min(Fraction(MAX_DATES + _SPARE_DATES, dates), Fraction(plan.max_term))
    return Fraction(plan.max_term)


def digits_for(size: Decimal) -> int:
    """The precision that keeps a sum of figures of this size right to the cent."""
    if size > _MAX_PART:
        raise NoSolution(Reason.BALANCE_TOO_LARGE)
    return DIGITS + max(size, MAX_BALANCE).adjusted() - MAX_BALANCE.adjusted()


def run(plan: Plan) -> Account:
    digits = _ORDINARY_DIGITS
    while True:
        with decimal_context(digits):
            account = account_for(plan)
            if account.size <= _ORDINARY:
                return account
            if (needed := digits_for(account.size)) <= digits:
                _refuse_if_too_large(account)
                return account
        digits = needed


def _refuse_if_too_large(account: Account) -> None:
    """Parts past the limit can take the balance past it and back, so look along the way too."""
    if account.size > MAX_BALANCE:
        line = account.timeline
        years = (line.tick(line.time(account.end) * step // _LOOKS) for step in range(_LOOKS))
        # The close comes first: a run in cents gives up when it grows vast, and has no later positions.
        positions = chain([account.closing], map(account.at, {*years, *(stage.end for stage in line.stages)}))
        if any(abs(position.balance) > MAX_BALANCE for position in positions):
            raise NoSolution(Reason.BALANCE_TOO_LARGE)
