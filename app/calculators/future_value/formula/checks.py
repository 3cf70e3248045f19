"""Ways to check the answer with other tools, or why there is none."""

from collections.abc import Iterator
from decimal import Decimal

from ....finance.arithmetic import ZERO, as_decimal, rounded
from ....finance.future_value.plan import Plan, Unknown
from ....finance.future_value.result import Result, try_project
from ....finance.future_value.timeline import target_balance
from ....finance.rates import Compounding
from ....report.formatting import plain_number
from ....report.formulas import ONE, Expr, KeyPress, Keystrokes, SheetFormula, call, number, ratio
from ....report.sentences import Sentences
from ..report.answer import formatter_for
from . import symbols as formulas
from .level import Level
from .symbols import values_of

# The keys to press on a BA II Plus, in order.


_sentences = Sentences("future_value/checks.txt")
_SOLVED_KEY = {Unknown.FV: "FV", Unknown.PV: "PV", Unknown.PMT: "PMT", Unknown.RATE: "I/Y", Unknown.TIME: "N"}
_DIGITS = 10


def per_period(plan: Plan) -> Plan:
    """N counts payments in a spreadsheet or a calculator, and without any it counts compoundings."""
    return plan if plan.has_payments else plan._replace(frequency=plan.compounding or 1)


def keystrokes_for(result: Result) -> Keystrokes:
    plan, local = per_period(result.plan), formatter_for(result.plan).number_format.ungrouped
    rate, times = _rate_and_compoundings(result)
    term = as_decimal(plan.term) if result.exact_term is None else result.exact_term
    figures = {"N": term * plan.frequency, "I/Y": rate * 100, "PV": -plan.pv, "PMT": -plan.pmt}
    figures["FV"] = result.exact_value if plan.solve is Unknown.FV else target_balance(plan, plan.term)
    obstacles = {
        "rises": plan.payment_rises,
        "two_rates": plan.has_two_rates,
        "part_period": plan.has_part_period,
        "digits": any(figure.adjusted() >= _DIGITS for figure in figures.values() if figure),
    }
    if obstacle := next((name for name, applies in obstacles.items() if applies), ""):
        return Keystrokes([], _sentences.no_keys(obstacle))

    key = _SOLVED_KEY[plan.solve]
    amounts = {"FV": result.future_value, "PV": 0 - result.present_value, "PMT": 0 - result.payment}
    answer = figures.pop(key)
    display = f"{amounts[key]:f}" if key in amounts else plain_number(answer, 4)
    entries = {name: plain_number(it, _DIGITS - 1 - max(it.adjusted(), 0)) for name, it in figures.items()}
    presses = [
        KeyPress(
            ["2ND", "P/Y", str(plan.frequency), "ENTER", "↓", str(times), "ENTER"], _sentences.frequencies()
        ),
        KeyPress(["2ND", "BGN"], _sentences.timing(plan.in_advance)),
        KeyPress(["2ND", "QUIT", "2ND", "CLR TVM"]),
        *(
            KeyPress([local(text.lstrip("-")), *["+/−"] * text.startswith("-"), name])
            for name, text in entries.items()
        ),
        KeyPress(["CPT", key], " ".join([_sentences.shows(local(display)), *_to_the_headline(result)])),
    ]
    is_rounded = any(Decimal(entries[name]) != figure for name, figure in figures.items())
    return Keystrokes(
        presses, _sentences.keys(bool(plan.fee or plan.tax), times != plan.compounding, is_rounded)
    )


def _rate_and_compoundings(result: Result) -> tuple[Decimal, int]:
    plan, rates = result.plan, result.account.rates
    if plan.compounds_separately:
        return rates.nominal, plan.frequency
    if plan.rate_is_effective or plan.compounding == Compounding.CONTINUOUS:
        return rates.effective, 1
    return rates.net, plan.compounding


def _to_the_headline(result: Result) -> Iterator[str]:
    plan, formatter = per_period(result.plan), formatter_for(result.plan)
    if plan.solve is Unknown.RATE and _rate_and_compoundings(result)[0] != plan.rate:
        yield _sentences.as_typed(formatter.percent(plan.rate, 4))
    elif plan.solve is Unknown.TIME and (plan.pmt or plan.in_cents):
        yield _sentences.in_whole_periods(formatter.duration(plan.term))
    elif plan.solve is Unknown.TIME and plan.frequency > 1:
        yield _sentences.in_years(plan.frequency, formatter.duration(plan.term))


# Spreadsheets hold 15 significant digits, and compounding uses up a few.
_CENTS_AT_RISK = Decimal(10**10)


def checks_for(shown: Result, level: Level | None, result: Result) -> tuple[SheetFormula, Keystrokes]:
    """`shown` is the result that the working is of, which for a plan in whole cents may be unrounded."""
    plan = shown.plan
    if shown.stop and plan.solve is Unknown.FV and not (plan.in_advance or plan.changes_in_term):
        # The headline is then a length of time, which other tools can find.
        shown = try_project(plan._replace(solve=Unknown.TIME, fv=ZERO, spread=None)) or shown
    if obstacle := _obstacle(shown):
        return SheetFormula(None, _sentences.no_formula(obstacle)), Keystrokes(
            [], _sentences.no_keys(obstacle)
        )
    sheet, keys = _sheet_formula(shown, level), keystrokes_for(shown)
    if plan.solve is Unknown.FV and plan is not result.plan and shown.future_value != result.future_value:
        remark = _sentences.then_rounded(formatter_for(plan).money(result.future_value))
        sheet = sheet._replace(remark=f"{sheet.remark} {remark}") if sheet.formula else sheet
        keys = keys._replace(remark=f"{keys.remark} {remark}") if keys.presses else keys
    return sheet, keys


def _obstacle(result: Result) -> str:
    plan = result.plan
    obstacles = {
        "changes": plan.changes_in_term,
        "simple": plan.is_simple,
        "stops": result.stop and plan.solve is Unknown.FV,
        "rounds": plan.in_cents and plan.solve is not Unknown.TIME,
        "term": plan.solve is Unknown.TIME
        and (not result.exact_term or (plan.fv_is_real and plan.inflation)),
    }
    return next((name for name, applies in obstacles.items() if applies), "")


def _sheet_formula(result: Result, level: Level | None) -> SheetFormula:
    plan = result.plan
    fits_one_call = not (plan.has_two_rates or plan.has_part_period or plan.payment_rises)
    if fits_one_call:
        formula = _in_one_call(result)
    elif level and plan.solve is not Unknown.RATE:
        # Otherwise the working's own formula serves, from the rate as typed.
        typed = _from_typed(plan, level.values)
        formula = level.equation().substitute(typed)
    else:
        return SheetFormula(None, _sentences.no_formula("uneven"))
    is_vast = max(abs(result.lump_sum_value), abs(result.payments_value)) > _CENTS_AT_RISK
    return SheetFormula(formula, _sentences.gives(*_gives(result), fits_one_call, is_vast))


def _from_typed(plan: Plan, values: dict[str, Expr]) -> dict[str, Expr]:
    """With the rates as formulas, so that a spreadsheet keeps all its digits."""
    net = formulas.net_rate_of(plan).substitute(values)
    return values | {"r": net, "i": formulas.payment_rate_of(plan).substitute(values | {"r": net})}


def _in_one_call(result: Result) -> Expr:
    """Spreadsheets want money in and money out to have opposite signs."""
    plan = per_period(result.plan)
    values = _from_typed(plan, values_of(plan, result.account.rates, 15))
    rate, count, timing = values["i"], ratio(plan.term * plan.frequency), number(int(plan.in_advance))
    pv, pmt, target = number(plan.pv), number(plan.pmt), number(-plan.fv)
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
            return periods if plan.pmt else (periods / formulas.payments_a_year(plan)).substitute(values)
    # RATE fails, or finds the other root, from its default guess of 10%.
    guess = number(rounded(result.account.rates.payment.every(plan.frequency).rate, 6))
    periodic = call("RATE", count, pmt, pv, target, timing, guess)
    return formulas.typed_rate_of(plan, formulas.yearly_rate_of(plan, periodic)).substitute(values)


def _gives(result: Result) -> tuple[str, str]:
    """The figure, and what kind it is."""
    plan, formatter = result.plan, formatter_for(result.plan)
    if plan.solve is Unknown.RATE:
        return formatter.percent(plan.rate, 4), "rate"
    if result.exact_term and plan.pmt:
        return formatter.number(result.exact_term * plan.frequency, 4), "payments"
    if result.exact_term:
        return formatter.count_of(result.exact_term, plan.unit, 4), "time"
    amount = result.future_value if result.solved_amount is None else result.solved_amount
    return formatter.money(amount), "negative" if amount < 0 else "amount"
