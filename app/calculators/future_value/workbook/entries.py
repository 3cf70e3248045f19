"""The Plan sheet: the result, the inputs that every formula reads, and the rates made from them."""

from collections.abc import Iterator
from decimal import Decimal

from ....finance.plan import COMPOUNDINGS, NEVER, Change, ChangeKind, Method, Plan, Solve
from ....finance.projection import Result
from ....finance.rates import Rates
from ....inputs.frequencies import how_often
from ....report.expr import ONE, Expr, Symbol, call, number
from ....report.workbook import Entry, literal
from ..report.told import period_of, writer_for
from ..working.formulas import compounded, net_rate, nominal_rate
from .chains import amount_name, rate_suffix
from .running import Running


def result_entries(result: Result, running: Running) -> Iterator[Entry]:
    plan = result.plan
    prices = f"(1+Inflation)^{literal(plan.term)}"
    if running.answer and plan.solved_amount is not None:
        label = {Solve.PV: "Present value", Solve.PMT: "Each payment"}.get(plan.solve, "Amount worked out")
        yield Entry(label, "Answer", plan.solved_amount, "money", running.answer)
    put_in, net = running.put_in(-1), running.contributions(-1)
    yield Entry("Future value", "FutureValue", result.future_value, "money", running.balance(-1))
    yield Entry("Paid in", "", result.paid_in, "money", f"{put_in}-{running.balance(0)}")
    if result.taken_out:
        yield Entry("Taken out", "", result.taken_out, "money", f"{put_in}-{net}")
    yield Entry("Interest (negative if charged)", "", result.interest, "money", f"FutureValue-{net}")
    yield Entry(
        "In today’s money",
        "",
        result.real_value,
        "money",
        running.cents(f"{running.exact_balance(-1)}/{prices}"),
    )


def input_entries(plan: Plan, running: Running) -> Iterator[Entry]:
    each = f"a {plan.unit}"

    def amount(label: str, name: str, value: Decimal, is_unknown: bool) -> Entry:
        return Entry(label, name, value, "money", "Answer" if is_unknown and running.answer else "")

    if running.answer:
        yield Entry(
            "Target, in today’s money" if plan.fv_is_real else "Target amount", "Target", plan.fv, "money"
        )
    yield amount("Starting amount (negative if owed)", "Start", plan.pv, plan.solve is Solve.PV)
    if plan.pmt or not plan.runs_by_date:
        yield amount("Payment (negative if taken out)", "Payment", plan.pmt, plan.solve is Solve.PMT)
    yield Entry(f"Interest rate {each}", "TypedRate", plan.rate, "percent")
    for index, change in enumerate(plan.changes_in_term):
        label = f"Change {index + 1}, after {writer_for(plan).duration(change.after)}: {_what(plan, change)}"
        if change.kind is ChangeKind.RATE:
            yield Entry(label, f"TypedRate_{index + 1}", change.amount, "percent")
        else:
            yield amount(label, amount_name(index), change.amount, change.is_unknown)
    if not plan.in_periods and not plan.runs_by_date:
        rate_type = "effective" if plan.rate_is_effective else "nominal"
        yield Entry("Type of rate", "RateType", rate_type, choices=("nominal", "effective"))
        label, times = (
            "Compoundings a year (0 is continuous)",
            tuple(n for n in COMPOUNDINGS.values() if n != NEVER),
        )
        yield Entry(label, "Compoundings", plan.compounding, choices=times)
    yield Entry(f"Rise in the payment {each}", "Increase", plan.growth, "percent")
    yield Entry(f"Fee {each}", "Fee", plan.fee, "percent")
    yield Entry("Tax on returns", "TaxRate", plan.tax, "percent")
    yield Entry(f"Inflation {each}", "Inflation", plan.inflation, "percent")


def _what(plan: Plan, change: Change) -> str:
    what = {
        ChangeKind.ONCE: "one-off amount",
        ChangeKind.YEARLY: f"amount each {plan.unit}",
        ChangeKind.PAYMENT: f"payment each {period_of(plan)}",
        ChangeKind.RATE: "interest rate",
    }[change.kind]
    return f"{what}, in today’s money" if change.is_real else what


def fixed_entries(result: Result) -> Iterator[Entry]:
    plan, write = result.plan, writer_for(result.plan)
    yield Entry("Length of time", "", write.duration(plan.term, 6))
    if result.account.emptied_by and (last := result.ending.last):
        yield Entry("The last amount leaves zero after", "", write.duration(last.time))
    if plan.in_cents:
        yield Entry("Rounding", "", "Each amount")
    if plan.compounding == NEVER:
        yield Entry("Interest is added", "", how_often(NEVER))
    elif plan.runs_by_date and not plan.in_periods:
        yield Entry("Type of rate", "RateType", "effective" if plan.rate_is_effective else "nominal")
        yield Entry("Compoundings a year (0 is continuous)", "Compoundings", plan.compounding)
    yield Entry("Payment timing", "", "Start of period" if plan.in_advance else "End of period")
    if not plan.in_periods:
        yield Entry("Payment frequency", "", how_often(plan.frequency))
        yield Entry("Method", "", plan.method.value.capitalize())


def rate_entries(result: Result) -> Iterator[Entry]:
    account, line = result.account, result.account.timeline
    by_suffix = {
        rate_suffix(line, stage): rates for stage, rates in zip(line.stages, account.stage_rates, strict=True)
    }
    for suffix, rates in by_suffix.items():
        since = f", from change {suffix[1:]}" if suffix else ""
        for cell in _rates(result.plan, rates, suffix):
            yield cell._replace(label=cell.label + since, name=cell.name + suffix)


def _rates(plan: Plan, rates: Rates, suffix: str) -> Iterator[Entry]:
    typed, net, nominal, factor = (
        Symbol(name + suffix) for name in ("TypedRate", "NetRate", "NominalRate", "YearFactor")
    )
    times, often = Symbol("Compoundings"), number(plan.frequency)
    cells = {"rate": typed, "tax": Symbol("TaxRate"), "fee": Symbol("Fee")}
    taxed, untaxed = (net_rate(is_taxed=is_taxed, has_fee=True).given(cells) for is_taxed in (True, False))
    yield Entry("Net rate", "NetRate", rates.net, "percent", _if(f"{typed.name}>0", taxed, untaxed))
    if plan.compounding == NEVER:
        yield Entry("Nominal rate", "NominalRate", rates.nominal, "percent", net)
        return
    growth: Expr = ONE + net
    periodic: Expr = net
    if not plan.in_periods:
        converted = _if("Compoundings=0", nominal_rate(net, None), nominal_rate(net, times))
        formula = _if('RateType="effective"', converted, net)
        yield Entry("Nominal rate", "NominalRate", rates.nominal, "percent", formula)
        growth = _if("Compoundings=0", compounded(nominal, None), compounded(nominal, times))
        periodic = nominal / often if plan.method is Method.SEPARATE else factor ** ONE.over(often) - ONE
    yield Entry(f"Growth in a {plan.unit}", "YearFactor", 1 + rates.effective, "factor", growth)
    yield Entry("Rate per payment", "PaymentRate", rates.payment.rate, "percent", periodic)


def _if(test: str, then: Expr, otherwise: Expr) -> Expr:
    return call("IF", Symbol(test), then, otherwise)
