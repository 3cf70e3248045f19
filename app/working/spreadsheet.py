"""The spreadsheet formula that gives our answer."""

from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ..finance.arithmetic import as_decimal
from ..finance.plan import CONTINUOUS, Method, Plan, Solve
from ..finance.projection import Result
from ..inputs.link import write_percent
from ..inputs.numbers import write_number
from ..words.figures import Writer, plain
from .formulas import Case

# Spreadsheets hold 15 significant digits, and compounding uses up a few.
_CENTS_AT_RISK = Decimal(10**10)


class Formula(NamedTuple):
    text: str  # empty when no formula can express the plan
    remark: str


def periods_per_year(plan: Plan) -> int:
    """What N counts in a spreadsheet or a calculator: payments, or else compoundings."""
    return plan.frequency if plan.has_payments else plan.compounding or 1


def spreadsheet_formula(result: Result) -> Formula:
    plan = result.plan
    in_two_parts = plan.has_two_rates or plan.has_part_period
    if plan.payment_rises:
        return Formula("", "Spreadsheet functions assume a level payment, and this one changes.")
    if plan.solve is Solve.TIME and (not result.exact_term or (plan.fv_is_real and plan.inflation)):
        return Formula("", "NPER cannot express this plan.")
    if plan.solve is Solve.RATE and in_two_parts:
        return Formula("", "RATE needs one rate for all the money, and a whole number of payment periods.")
    text = _in_two_parts(result) if in_two_parts else _in_one_call(result)
    remark = (
        f"It gives {_gives(result)}. Its signs follow the spreadsheet rule: money in and out are opposite."
    )
    if max(abs(result.lump_sum_value), abs(result.payments_value)) > _CENTS_AT_RISK:
        remark += " A spreadsheet keeps 15 digits, so with amounts this large the last ones may differ."
    # Swiss spreadsheets have a decimal point, and semicolons all the same.
    style = Writer(plan).style
    separator = ";" if style.decimal == "," or plan.locale.endswith("-CH") else ","
    return Formula("=" + style.ungrouped(text.replace(",", separator)), remark)


def _gives(result: Result) -> str:
    plan, write = result.plan, Writer(result.plan)
    if plan.solve is Solve.RATE:
        return f"{write.percent(plan.rate, 4)} in a cell formatted as a percentage"
    if result.exact_term and plan.pmt:
        return f"{write.number(result.exact_term * plan.frequency, 4)} payments, before rounding up"
    if result.exact_term:
        return f"{write.number(result.exact_term, 4)} {'periods' if plan.in_periods else 'years'}"
    amounts = {Solve.PV: result.present_value, Solve.PMT: result.payment}
    amount = amounts.get(plan.solve, result.future_value)
    return write.money(amount) + (", negative because it is owed or taken out" if amount < 0 else "")


def _in_one_call(result: Result) -> str:
    """Spreadsheets want money in and money out to have opposite signs."""
    plan = result.plan
    per_year = periods_per_year(plan)
    rate, periods, timing = _rate_per(plan, per_year), _count(plan.term * per_year), int(plan.in_advance)
    pv, pmt, minus_fv = write_number(plan.pv), write_number(plan.pmt), _target(plan, -1)
    match plan.solve:
        case Solve.FV:
            return f"FV({rate},{periods},{write_number(-plan.pmt)},{write_number(-plan.pv)},{timing})"
        case Solve.PV:
            return f"PV({rate},{periods},{pmt},{minus_fv},{timing})"
        case Solve.PMT:
            return f"PMT({rate},{periods},{pv},{minus_fv},{timing})"
        case Solve.TIME:
            periods = f"NPER({rate},{pmt},{pv},{minus_fv},{timing})"
            return periods if plan.pmt else _over(periods, per_year)
        case _:
            # RATE fails, or finds the other root, from its default guess of 10%.
            guess = plain(result.account.rates.payment.every(per_year).rate, 6)
            return _typed_rate(plan, f"RATE({periods},{pmt},{pv},{minus_fv},{timing},{guess})", per_year)


def _in_two_parts(result: Result) -> str:
    """The payments and the starting amount each get their own call."""
    plan, case = result.plan, Case(result.plan, result.account.rates)
    count, per_year = case.count, plan.compounding or 1
    rate = _rate_per(plan, plan.frequency)
    lump = f"{_rate_per(plan._replace(method=Method.EQUIVALENT), per_year)},{_count(plan.term * per_year)},0"
    timing, part_period = int(plan.in_advance), ""
    if plan.has_part_period:
        timing, part_period = 0, f"*(1+{rate})^({_count(case.wait)})"
    grown_start = f"FV({lump},{write_number(-plan.pv)})"
    grown_payments = f"FV({rate},{count},{write_number(-plan.pmt)},0,{timing}){part_period}"
    target = f"({_target(plan, 1)})" if plan.fv < 0 else _target(plan, 1)
    if plan.solve is Solve.PV:
        return f"PV({lump},{grown_payments}-{target})"
    if plan.solve is Solve.PMT:
        shortfall = f"{grown_start}-{target}"
        shortfall = f"({shortfall})/{part_period[1:]}" if part_period else shortfall
        return f"PMT({rate},{count},0,{shortfall},{timing})"
    return f"{grown_start}+{grown_payments}" if plan.pv else grown_payments


def _target(plan: Plan, sign: int) -> str:
    target = write_number(sign * plan.fv)
    return (
        f"{target}*(1+{write_percent(plan.inflation)}%)^({_count(plan.term)})" if plan.fv_is_real else target
    )


def _count(periods: Fraction) -> str:
    return write_number(as_decimal(periods)) if 10**12 % periods.denominator == 0 else str(periods)


def _over(text: str, divisor: int) -> str:
    return text if divisor == 1 else f"{text}/{divisor}"


def _rate_per(plan: Plan, per_year: int) -> str:
    """The rate for one of `per_year` periods, from the rate as typed."""
    rate, times = f"{write_percent(plan.rate)}%", plan.compounding
    if plan.tax and plan.rate > 0:
        rate += f"*(1-{write_percent(plan.tax)}%)"
    if plan.fee or plan.rate < 0:
        rate = f"({rate}-{write_percent(plan.fee)}%)" if plan.fee else f"({rate})"
    separate = plan.compounds_separately
    if plan.rate_is_effective:
        if not separate:
            return rate if per_year == 1 else f"(1+{rate})^(1/{per_year})-1"
        rate = f"LN(1+{rate})" if times == CONTINUOUS else f"{times}*((1+{rate})^(1/{times})-1)"
    if separate or times == per_year:
        return _over(rate, per_year)
    if times == CONTINUOUS:
        return f"EXP({_over(rate, per_year)})-1"
    return f"(1+{_over(rate, times)})^({_over(str(times), per_year)})-1"


def _typed_rate(plan: Plan, periodic: str, per_year: int) -> str:
    """The reverse of `_rate_per`."""
    times, separate = plan.compounding, plan.compounds_separately
    rate = periodic if per_year == 1 else f"{periodic}*{per_year}"
    if plan.rate_is_effective and separate:
        rate = f"EXP({rate})-1" if times == CONTINUOUS else f"(1+{rate}/{times})^{times}-1"
    elif plan.rate_is_effective:
        rate = periodic if per_year == 1 else f"(1+{periodic})^{per_year}-1"
    elif not separate and times == CONTINUOUS:
        rate = f"LN(1+{periodic})*{per_year}"
    elif not separate and times != per_year:
        rate = f"((1+{periodic})^({per_year}/{times})-1)*{times}"
    if plan.fee:
        rate += f"+{write_percent(plan.fee)}%"
    return f"({rate})/(1-{write_percent(plan.tax)}%)" if plan.tax and plan.rate > 0 else rate
