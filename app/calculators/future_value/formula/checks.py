"""Two ways to check the answer: a formula to paste into a spreadsheet, and the keys of a BA II Plus.

Where a tool cannot take the plan, a sentence says why. Each such obstacle is named by a key of the
`describe_obstacle` macro in `templates/future_value/checks.txt`.
"""

from decimal import Decimal

from ....finance.arithmetic import ZERO, as_decimal, rounded
from ....finance.future_value.plan import Plan, Unknown
from ....finance.future_value.result import Result, try_project
from ....finance.future_value.timeline import target_balance
from ....finance.rates import Compounding
from ....report.formatting import SOLVED_RATE_PLACES, plain_number
from ....report.formulas import (
    ONE,
    Expr,
    KeyPress,
    Keystrokes,
    SheetFormula,
    call,
    for_spreadsheet,
    number,
    ratio,
)
from ....report.sentences import Sentences
from ..report.answer import formatter_for
from . import symbols
from .level import LevelWorking
from .symbols import SymbolValues

_sentences = Sentences("future_value/checks.txt")

# Compounding uses up a few of a spreadsheet's digits, so above this amount its cents may differ from ours.
_MAX_RELIABLE_AMOUNT = Decimal(10**10)

_CALCULATOR_DIGITS = 10
_RATE_AND_TIME_PLACES = 4
_KEY_FOR_UNKNOWN = {
    Unknown.FV: "FV",
    Unknown.PV: "PV",
    Unknown.PMT: "PMT",
    Unknown.RATE: "I/Y",
    Unknown.TIME: "N",
}


def build_checks(
    shown: Result, level_working: LevelWorking | None, result: Result
) -> tuple[SheetFormula, Keystrokes]:
    """Return the spreadsheet formula and the calculator's keys that check `result`.

    `shown` is the result that the working explains. It is `result` itself, or for a plan in whole cents it
    may be the unrounded one. `level_working` is its working, if one formula describes it.
    """
    plan = shown.plan
    checked = shown
    if shown.stop and plan.solve is Unknown.FV and not (plan.in_advance or plan.changes_in_term):
        # The headline is then the time that it takes to reach zero, which other tools can find.
        checked = try_project(plan._replace(solve=Unknown.TIME, fv=ZERO, spread=None)) or shown
    if obstacle := _find_common_obstacle(checked):
        no_formula = SheetFormula(None, _sentences.no_formula(obstacle))
        return no_formula, Keystrokes([], _sentences.no_keys(obstacle))

    sheet = _build_sheet_formula(checked, level_working)
    keys = _build_keystrokes(checked)
    if plan.solve is Unknown.FV and shown is not result and checked.future_value != result.future_value:
        remark = _sentences.then_rounded(formatter_for(plan).money(result.future_value))
        if sheet.formula:
            sheet = sheet._replace(remark=f"{sheet.remark} {remark}")
        if keys.presses:
            keys = keys._replace(remark=f"{keys.remark} {remark}")
    return sheet, keys


def _find_common_obstacle(result: Result) -> str | None:
    """Return the reason why neither tool can take the plan, if there is one."""
    plan = result.plan
    if plan.changes_in_term:
        return "changes"
    if plan.has_simple_interest:
        return "simple"
    if result.stop and plan.solve is Unknown.FV:
        return "stops"
    if plan.in_cents and plan.solve is not Unknown.TIME:
        return "rounds"
    has_moving_target = plan.fv_is_real and plan.inflation != 0
    if plan.solve is Unknown.TIME and (not result.exact_term or has_moving_target):
        return "term"
    return None


def _find_uneven_obstacle(plan: Plan) -> str | None:
    """Return how the plan departs from level payments over whole periods at one rate, if it does."""
    if plan.payment_rises:
        return "rises"
    if plan.has_two_rates:
        return "two_rates"
    if plan.has_part_period:
        return "part_period"
    return None


def _with_tool_frequency(plan: Plan) -> Plan:
    """Return the plan with the periods that both tools count in N: payments, or else compoundings."""
    if plan.has_payments:
        return plan
    is_continuous = plan.compounding == Compounding.CONTINUOUS
    return plan._replace(frequency=1 if is_continuous else plan.compounding)


def _build_sheet_formula(result: Result, level_working: LevelWorking | None) -> SheetFormula:
    """Return a call to one of a spreadsheet's own functions if one fits, or else the working's equation."""
    plan = result.plan
    fits_one_call = _find_uneven_obstacle(plan) is None
    if fits_one_call:
        formula = _build_function_call(result)
    elif level_working and plan.solve is not Unknown.RATE:
        formula = level_working.build_equation().substitute(_with_rate_formulas(plan, level_working.values))
    else:
        return SheetFormula(None, _sentences.no_formula("uneven"))
    figure, kind = _describe_cell_value(result)
    is_too_large = max(abs(result.lump_sum_value), abs(result.payments_value)) > _MAX_RELIABLE_AMOUNT
    return SheetFormula(
        for_spreadsheet(formula), _sentences.cell_value(figure, kind, fits_one_call, is_too_large)
    )


def _with_rate_formulas(plan: Plan, values: SymbolValues) -> SymbolValues:
    """Return `values` with r and i as formulas of the typed rate, so that a spreadsheet loses no digits."""
    net_rate = symbols.net_rate_formula(plan).substitute(values)
    payment_rate = symbols.payment_rate_formula(plan).substitute(values | {"r": net_rate})
    return values | {"r": net_rate, "i": payment_rate}


def _build_function_call(result: Result) -> Expr:
    """Return the call to FV, PV, PMT, NPER or RATE that answers the plan's question.

    These functions give money in and money out opposite signs, so one side of the plan is negated.
    """
    plan = _with_tool_frequency(result.plan)
    values = symbols.build_symbol_values(plan, result.account.rates)
    values = _with_rate_formulas(plan, values)
    rate = values["i"]
    count = ratio(plan.term * plan.frequency)
    timing = number(1 if plan.in_advance else 0)
    pv = number(plan.pv)
    pmt = number(plan.pmt)
    target = number(-plan.fv)
    if plan.fv_is_real:
        target *= (ONE + number(plan.inflation)) ** values["t"]

    match plan.solve:
        case Unknown.FV:
            return call("FV", rate, count, number(-plan.pmt), number(-plan.pv), timing)
        case Unknown.PV:
            return call("PV", rate, count, pmt, target, timing)
        case Unknown.PMT:
            return call("PMT", rate, count, pv, target, timing)
        case Unknown.TIME:
            periods = call("NPER", rate, pmt, pv, target, timing)
            if plan.pmt:
                return periods
            # With no payments to count, the answer is in years.
            return (periods / symbols.payments_symbol(plan)).substitute(values)
        case _:
            # From its default guess of 10%, RATE can fail or find the other root.
            guess = number(rounded(result.account.rates.payment.every(plan.frequency).rate, 6))
            payment_rate = call("RATE", count, pmt, pv, target, timing, guess)
            yearly_rate = symbols.yearly_rate_formula(plan, payment_rate)
            return symbols.typed_rate_formula(plan, yearly_rate).substitute(values)


def _describe_cell_value(result: Result) -> tuple[str, str]:
    """Return the figure that the spreadsheet will show, and its kind for the `cell_value` macro."""
    plan = result.plan
    formatter = formatter_for(plan)
    if plan.solve is Unknown.RATE:
        return formatter.percent(plan.rate, SOLVED_RATE_PLACES), "rate"
    if result.exact_term and plan.pmt:
        return formatter.number(result.exact_term * plan.frequency, 4), "payments"
    if result.exact_term:
        return formatter.count_of(result.exact_term, plan.unit, 4), "time"
    amount = result.future_value if result.solved_amount is None else result.solved_amount
    return formatter.money(amount), "negative" if amount < 0 else "amount"


def _build_keystrokes(result: Result) -> Keystrokes:
    """Return the keys to press on a BA II Plus, in order."""
    plan = _with_tool_frequency(result.plan)
    if obstacle := _find_uneven_obstacle(plan):
        return Keystrokes([], _sentences.no_keys(obstacle))

    rate, compoundings = _choose_rate_and_compoundings(result)
    term = as_decimal(plan.term) if result.exact_term is None else result.exact_term
    # The calculator's five values, by key. Money that the person hands over is negative.
    figures = {
        "N": term * plan.frequency,
        "I/Y": rate * 100,
        "PV": -plan.pv,
        "PMT": -plan.pmt,
        "FV": result.exact_value if plan.solve is Unknown.FV else target_balance(plan, plan.term),
    }
    if any(figure.adjusted() >= _CALCULATOR_DIGITS for figure in figures.values() if figure):
        return Keystrokes([], _sentences.no_keys("digits"))

    solved_key = _KEY_FOR_UNKNOWN[plan.solve]
    answer = figures.pop(solved_key)
    localize = formatter_for(plan).number_format.localize_decimal_points
    frequency_keys = ["2ND", "P/Y", str(plan.frequency), "ENTER", "↓", str(compoundings), "ENTER"]
    # The calculator shows two decimals when new, and after that however many it was last set to.
    places = _RATE_AND_TIME_PLACES if plan.solve in (Unknown.RATE, Unknown.TIME) else plan.places
    presses = [
        KeyPress(["2ND", "FORMAT", str(places), "ENTER"], _sentences.decimals()),
        KeyPress(frequency_keys, _sentences.frequencies()),
        KeyPress(["2ND", "BGN"], _sentences.timing(plan.in_advance)),
        KeyPress(["2ND", "QUIT", "2ND", "CLR TVM"]),
    ]
    is_rounded = False
    for key, figure in figures.items():
        entry = plain_number(figure, _count_decimals_that_fit(figure))
        if Decimal(entry) != figure:
            is_rounded = True
        if entry.startswith("-"):
            presses.append(KeyPress([localize(entry.removeprefix("-")), "+/−", key]))
        else:
            presses.append(KeyPress([localize(entry), key]))

    remark = _sentences.shows(localize(_format_display(result, answer, places)), is_rounded)
    if conversion := _describe_conversion(result):
        remark += f" {conversion}"
    presses.append(KeyPress(["CPT", solved_key], remark))

    is_net = bool(plan.fee or plan.tax)
    is_converted = compoundings != plan.compounding
    return Keystrokes(presses, _sentences.keys(is_net, is_converted, is_rounded))


def _choose_rate_and_compoundings(result: Result) -> tuple[Decimal, int]:
    """Return the yearly rate and the compoundings a year (I/Y and C/Y) that earn what the plan earns."""
    plan = result.plan
    rates = result.account.rates
    if plan.compounds_separately:
        return rates.nominal, plan.frequency
    if plan.rate_is_effective or plan.compounding == Compounding.CONTINUOUS:
        return rates.effective, 1
    return rates.net, plan.compounding


def _count_decimals_that_fit(figure: Decimal) -> int:
    """Return how many of the calculator's ten digits are left after a figure's whole part."""
    whole_digits = max(figure.adjusted(), 0) + 1 if figure else 1
    return _CALCULATOR_DIGITS - whole_digits


def _format_display(result: Result, answer: Decimal, places: int) -> str:
    """Return `answer` as the calculator shows it when set to `places`. Amounts round as on the page."""
    decimals_that_fit = _count_decimals_that_fit(rounded(answer, places))
    if decimals_that_fit < places:
        return f"{rounded(answer, decimals_that_fit):f}"
    match result.plan.solve:
        case Unknown.FV:
            return f"{result.future_value:f}"
        case Unknown.PV:
            return f"{-result.present_value:f}"
        case Unknown.PMT:
            return f"{-result.payment:f}"
        case _:
            return f"{rounded(answer, places):f}"


def _describe_conversion(result: Result) -> str:
    """Return the sentence that turns the calculator's answer into the page's, or "" if they are the same."""
    plan = _with_tool_frequency(result.plan)
    formatter = formatter_for(result.plan)
    if plan.solve is Unknown.RATE:
        calculator_rate, _ = _choose_rate_and_compoundings(result)
        if calculator_rate != plan.rate:
            return _sentences.as_typed(formatter.percent(plan.rate, SOLVED_RATE_PLACES))
    if plan.solve is Unknown.TIME:
        if plan.pmt or plan.in_cents:
            return _sentences.in_whole_periods(formatter.duration(plan.term))
        if plan.frequency > 1:
            return _sentences.in_years(plan.frequency, formatter.duration(plan.term))
    return ""
