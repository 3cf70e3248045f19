"""Choosing the kind of account that a plan needs, and running it with enough digits and within the limits."""

from decimal import Decimal
from fractions import Fraction

from ..arithmetic import DIGITS, decimal_context
from ..limits import MAX_BALANCE
from .account import Account
from .bank_account import BankAccount
from .formula_account import FormulaAccount
from .plan import MAX_DATES, NoSolution, Plan, Reason

# Most plans stay under this size. It is 19 digits short of MAX_BALANCE, so they need 19 digits fewer.
_ORDINARY_SIZE = Decimal("1e11")
_ORDINARY_DIGITS = DIGITS - 19
# A long loan's debt and its payments can each grow huge and still cancel. Past this size, the digits
# that they need cost too much.
_MAX_SIZE = Decimal("1e200")
# The number of evenly spaced moments at which a huge account's balance is checked against the limit.
_BALANCE_CHECKS = 32
# The dates of a part year do not come evenly, so this many are allowed on top of MAX_DATES.
_SPARE_DATES = 2


def run_account(plan: Plan) -> Account:
    """Run a solved plan with enough digits to be right to the cent, and return its account.

    The digits needed are only known after a run, so a plan whose figures turn out large is run again.
    Raises NoSolution if the plan is past a limit.
    """
    digits = _ORDINARY_DIGITS
    while True:
        with decimal_context(digits):
            account = build_account(plan)
            if account.size <= _ORDINARY_SIZE:
                return account
            needed = digits_needed(account.size)
            if needed <= digits:
                _check_balance_limit(account)
                return account
        digits = needed


def build_account(plan: Plan) -> Account:
    """Return the plan's account, computed in the current Decimal context and with no check on its size."""
    if not plan.runs_by_date:
        return FormulaAccount(plan)
    if plan.term > longest_term(plan):
        raise NoSolution(Reason.TOO_MANY_DATES)
    return BankAccount(plan)


def longest_term(plan: Plan) -> Fraction:
    """Return the longest term, in years, for which the plan can be run. MAX_DATES may shorten it."""
    max_term = Fraction(plan.max_term)
    if not plan.runs_by_date or not plan.dates_per_year:
        return max_term
    return min(Fraction(MAX_DATES + _SPARE_DATES, plan.dates_per_year), max_term)


def digits_needed(size: Decimal) -> int:
    """Return the precision that keeps a sum of figures of this size right to the cent.

    Raises NoSolution if they are too large to compute with.
    """
    if size > _MAX_SIZE:
        raise NoSolution(Reason.BALANCE_TOO_LARGE)
    extra_digits = max(size, MAX_BALANCE).adjusted() - MAX_BALANCE.adjusted()
    return DIGITS + extra_digits


def _check_balance_limit(account: Account) -> None:
    """Raise NoSolution if the balance is past MAX_BALANCE at the end, or at a moment checked on the way."""
    if account.size <= MAX_BALANCE:
        return
    # The close comes first: a run in cents gives up when it grows huge, and has no later positions.
    if abs(account.closing.balance) > MAX_BALANCE:
        raise NoSolution(Reason.BALANCE_TOO_LARGE)

    # Figures past the limit can take the balance past it and back again.
    timeline = account.timeline
    years = timeline.time(account.end)
    ticks = {timeline.tick(years * check // _BALANCE_CHECKS) for check in range(_BALANCE_CHECKS)}
    ticks.update(stage.end for stage in timeline.stages)
    if any(abs(account.position_at_row_end(tick).balance) > MAX_BALANCE for tick in ticks):
        raise NoSolution(Reason.BALANCE_TOO_LARGE)
