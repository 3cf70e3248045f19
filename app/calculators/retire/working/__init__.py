"""The working: what the savings grow to, what the spending needs, and the answer that follows from them."""

from decimal import Decimal
from typing import NamedTuple

from ....finance.retirement.plan import Question
from ....finance.retirement.result import Result
from ....finance.retirement.walk import balances_from
from ....report.formulas import Expr, Number, SheetFormula, Step, Symbol, Working, number, step_of
from ....report.sentences import Wording
from .board import Board

_say = Wording("retire/working.txt")
_HAVE, _NEED = Symbol("B"), Symbol("N")


class _Saved(NamedTuple):
    """The balance is `without` the saving, plus the saving times `factor`."""

    without: Expr
    factor: Expr | None


class _Spent(NamedTuple):
    """The need is the spending times `factor`, less `income`, plus `leave`."""

    factor: Expr
    income: Expr | None
    leave: Expr | None


def working_of(result: Result) -> Working:
    board, plan = Board(result), result.plan
    board.meanings |= {"B": "balance", "N": "amount needed"}
    if result.limit:
        lead = (_for_saving if plan.question is Question.SAVING else _for_spending)(board, *result.limit)
    elif not result.at_retirement:
        lead = [_have(board, result.last_month)]
    else:
        lead = [_have(board, plan.working_months), _need(board), _spare(board, result.at_retirement.today)]
    remarks = [_say.earliest()] if plan.question is Question.AGE and plan.working_months else []
    used = (name for step in (*lead, *board.steps) for name in (step.name, *step.lines[0].symbols()))
    meanings = {name: board.meanings[name] for name in used}
    return Working(lead, board.steps, meanings, SheetFormula(None, _say.no_formula()), remarks=remarks)


def _saved(board: Board, month: int, *, with_saving: bool) -> _Saved:
    at, age = board.valuation(month, is_retired=False), board.told.age_after(month)
    without = board.given("S", board.plan.savings, "savings now") * at.yearly.over(month)
    if changes := board.changes("C", at, range(month + 1), _say.changes_before(age)):
        without += changes
    if not (with_saving and month):
        return _Saved(without, None)
    return _Saved(
        without, board.stream("F", at, range(1, month + 1), board.rise, _say.saving_factor(board.told, age))
    )


def _spent(board: Board, last: int) -> _Spent:
    plan, working = board.plan, board.plan.working_months
    at, months = board.valuation(working, is_retired=True), range(working + 1, last + 1)
    factor = board.stream(
        "A", at, months, board.prices, _say.spending_factor(board.told, board.told.age_after(last))
    )
    income, leave = board.changes("I", at, months, _say.changes_after(board.told)), None
    if plan.leave and last == plan.months:
        leave = board.given("L", plan.leave, "amount to leave")
        leave *= board.prices.over(last) * at.yearly.over(working - last)
    return _Spent(factor, income, leave)


def _have(board: Board, month: int) -> Step:
    plan, months = board.plan, board.result.months
    saving = plan.own_saving + plan.matched
    formula, factor = _saved(board, month, with_saving=bool(saving))
    if factor:
        formula += board.given("P", saving, _say.saving(bool(plan.matched))) * factor
    # Unlike the result's, this balance is not cut at zero.
    flows = months.flows(saving, plan.spending, plan.working_months)
    balance = balances_from(plan.savings, flows, months.factors(plan.working_months))[month]
    title = _say.have(board.told.age_after(month) if month else "", not board.result.at_retirement)
    return board.lead(title, "B", formula, balance)


def _need(board: Board) -> Step:
    """Counted up to the first month after which nothing more is needed."""
    plan, needs, working = board.plan, board.result.needs, board.plan.working_months
    last = next((month for month in range(working, plan.months) if not needs[month]), plan.months)
    if last == working:
        return step_of(_say.nothing_needed(), "N", number(0))
    factor, income, leave = _spent(board, last)
    formula = board.given("W", plan.spending, "monthly spending") * factor
    formula = formula - income if income else formula
    title = _say.need(board.told, board.told.age_after(last), last < plan.months)
    return board.lead(title, "N", formula + leave if leave else formula, needs[working])


def _spare(board: Board, have: Decimal) -> Step:
    """Each amount is put in today's money first, as the page shows it."""
    need, prices = board.result.needed.today, board.prices.over(board.plan.working_months)
    (more, larger), (less, smaller) = ((_NEED, need), (_HAVE, have))[:: 1 if need > have else -1]
    board.meanings["D"] = "difference"
    lines = (more / prices - less / prices, Number(larger) - Number(smaller), Number(larger - smaller))
    return step_of(_say.spare(need > have), "D", *lines)


def _for_saving(board: Board, exact: Decimal, month: int) -> list[Step]:
    plan, is_early = board.plan, month <= board.plan.working_months
    without, factor = _saved(board, min(month, plan.working_months), with_saving=True)
    assert factor
    before = [] if is_early else [_need(board)]
    formula = ((number(0) if is_early else _NEED) - without) / factor
    if plan.matched:
        formula -= board.given("E", plan.matched, "employer’s match")
    board.meanings["P"] = _say.saving(False)
    title = _say.least_saving(board.told.age_after(month) if is_early else "", board.told.saving)
    return [*before, board.lead(title, "P", formula, exact, more_places=2)]


def _for_spending(board: Board, exact: Decimal, month: int) -> list[Step]:
    have = _have(board, board.plan.working_months)
    factor, income, leave = _spent(board, month)
    available = _HAVE + income if income else _HAVE
    board.meanings["W"] = "monthly spending"
    title = _say.most_spending(board.told.age_after(month), board.told.spending)
    return [
        have,
        board.lead(title, "W", (available - leave if leave else available) / factor, exact, more_places=2),
    ]
