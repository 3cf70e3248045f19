"""The words for a plan's parts, so that nobody “contributes” a withdrawal or “earns” on a loan."""

from decimal import Decimal
from enum import Enum, auto
from typing import NamedTuple

from ..finance.plan import Plan, Solve
from ..finance.projection import Result
from ..inputs.form import HOW_OFTEN
from ..inputs.link import FREQUENCY_NAMES
from .figures import duration, money_in, percent, typed_percent

PERIODS = {
    1: "year",
    2: "half-year",
    4: "quarter",
    12: "month",
    24: "half-month",
    26: "two-week period",
    52: "week",
    365: "day",
}


class Story(Enum):
    SAVING = auto()
    DRAWDOWN = auto()
    DEBT = auto()
    MIXED = auto()  # a debt that turns into savings


class Labels(NamedTuple):
    story: Story
    start: str
    payments: str
    interest: str
    balance: str

    def shown(self, amount: Decimal) -> Decimal:
        """Pages show a debt as a positive amount owed; JSON and CSV keep the signs."""
        return -amount if self.story is Story.DEBT else amount


def labels_for(result: Result) -> Labels:
    plan = result.plan
    if plan.pv < 0 or (not plan.pv and plan.pmt < 0):
        # The last payment on a loan may overshoot, and it is still a loan.
        if result.future_value > abs(result.last_payment):
            return Labels(Story.MIXED, "Owed at the start", "Paid in", "Net interest", "Balance")
        payments = "Repaid" if plan.pmt >= 0 else "Taken out"
        return Labels(Story.DEBT, "Borrowed", payments, "Interest charged", "Owed")
    interest = "Interest earned" if result.account.rates.net >= 0 else "Interest"
    if plan.pmt < 0:
        interest = "Net interest" if result.runs_out else interest
        return Labels(Story.DRAWDOWN, "Starting amount", "Withdrawn", interest, "Balance")
    return Labels(Story.SAVING, "Starting amount", "Paid in", interest, "Balance")


def payment_period(plan: Plan) -> str:
    return "period" if plan.in_periods else PERIODS[plan.frequency]


def compounding_period(plan: Plan) -> str:
    return "period" if plan.in_periods else PERIODS[plan.compounding or 12]


def how_often(times_a_year: int) -> str:
    return HOW_OFTEN[FREQUENCY_NAMES[times_a_year]]


def rate_figure(plan: Plan) -> str:
    return percent(plan.rate, 4) if plan.solve is Solve.RATE else typed_percent(plan.rate)


def rate_phrase(plan: Plan) -> str:
    """“7% a year compounded monthly, less a fee of 0.5%”."""
    phrase = f"{rate_figure(plan)} a {plan.unit}"
    if plan.rate_is_effective:
        phrase += " effective"
    elif not plan.in_periods:
        phrase += f" compounded {how_often(plan.compounding).lower()}"
    charges = []
    if plan.tax:
        charges.append(f"{typed_percent(plan.tax)} tax")
    if plan.fee:
        charges.append(f"a fee of {typed_percent(plan.fee)}")
    return f"{phrase}, less {' and '.join(charges)}" if charges else phrase


def assumptions(plan: Plan) -> dict[str, str]:
    """The inputs as labelled lines, for print, for copying and for comparing. Unused ones are left out."""
    money, each = money_in(plan.currency), f"a {plan.unit}"
    owed = " owed" if plan.pv < 0 else ""
    direction = " taken out" if plan.pmt < 0 else ""
    in_years, pays = not plan.in_periods, plan.has_payments
    lines = {
        "Target amount": plan.solve is not Solve.FV and money.brief(plan.fv) + " owed" * (plan.fv < 0),
        "Starting amount": plan.solve is not Solve.PV and money.brief(plan.pv) + owed,
        "Regular payment": plan.solve is not Solve.PMT and money.brief(plan.pmt) + direction,
        "Payment frequency": pays and in_years and how_often(plan.frequency),
        "Payment timing": pays and f"{'Start' if plan.in_advance else 'End'} of each period",
        "Payment increase": pays and plan.growth and f"{typed_percent(plan.growth)} {each}",
        "Interest rate": plan.solve is not Solve.RATE and f"{typed_percent(plan.rate)} {each}",
        "Type of rate": in_years and ("Effective" if plan.rate_is_effective else "Nominal"),
        "Compounding": in_years and how_often(plan.compounding),
        "Method": plan.method_matters and ("Separate" if plan.separate else "Equivalent rate"),
        "Length of time": plan.solve is not Solve.TIME and duration(plan, plan.term, 6),
        "Inflation": plan.inflation and f"{typed_percent(plan.inflation)} {each}",
        "Fee": plan.fee and f"{typed_percent(plan.fee)} {each}",
        "Tax on returns": plan.tax and typed_percent(plan.tax),
        "Range of rates": plan.spread and f"±{typed_percent(plan.spread)}",
        "Currency": plan.currency,
    }
    return {label: text for label, text in lines.items() if isinstance(text, str)}
