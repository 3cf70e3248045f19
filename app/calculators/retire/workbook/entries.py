"""The first sheet's cells: results, inputs, and what stands between the inputs and the months."""

from decimal import Decimal
from math import ceil

from ....finance.arithmetic import rounded
from ....finance.retirement.plan import Plan, Question
from ....finance.retirement.result import Result
from ....report.wording import Wording
from ....report.workbook import Entry, Value, in_cents
from .months import CLOSING, ENOUGH, KINDS, NEEDED, PAID, RAN_OUT, REAL, MonthsSheet

_say = Wording("retire/workbook.txt")
_UNKNOWNS = {Question.SAVING: "Saving", Question.SPENDING: "Spending", Question.AGE: "Retire"}
_NONE = "—"


def result_entries(result: Result, months: MonthsSheet) -> list[Entry]:
    plan, pot, totals = result.plan, result.at_retirement, result.totals(result.last_month)

    def money(label: str, name: str, value: Decimal, formula: str) -> Entry:
        return Entry(label, name, value, "money", in_cents(formula, plan.places))

    def retiring(heading: str) -> str:
        return f"INDEX({months.cells(heading)},WorkingMonths+1)"

    def saved(label: str, name: str, value: Value, heading: str) -> Entry:
        formula = f'IF({retiring(RAN_OUT)}=1,"{_NONE}",{in_cents(retiring(heading), plan.places)})'
        return Entry(label, name, value, "money", formula)

    def age(label: str, name: str, month: int | None, applies: str, heading: str) -> Entry:
        formula = f'IF({applies},Age+(MATCH(1,{months.cells(heading)},0)-1)/12,"{_NONE}")'
        return Entry(label, name, _NONE if month is None else _years(plan.age + month), "plain", formula)

    has_run_out = f"{months.cell(RAN_OUT, plan.months)}=1"
    works = f'IF({has_run_out},"No",IF({months.cell(ENOUGH, plan.months)}=1,"Yes","No"))'
    real_need = f"{retiring(NEEDED)}/(1+Inflation)^(WorkingMonths/12)"
    interest = f"LeftAtEnd-{in_cents('Savings', plan.places)}-PaidIn+TakenOut"
    coast = age(
        "Saving could stop at age", "CoastAge", result.coast_month, 'AND(Works="Yes",WorkingMonths>0)', ENOUGH
    )
    return [
        *(it._replace(label=f"{it.label}: solved for") for it in _given(plan) if it.name == _unknown(plan)),
        Entry("On track", "Works", "Yes" if result.works else "No", "plain", works),
        saved(
            "Savings at retirement, in today’s money", "AtRetirementReal", pot.today if pot else _NONE, REAL
        ),
        money("Needed at retirement, in today’s money", "NeededReal", result.needed.today, real_need),
        saved("Savings at retirement, at the time", "AtRetirement", pot.then if pot else _NONE, CLOSING),
        money("Needed at retirement, at the time", "Needed", result.needed.then, retiring(NEEDED)),
        age(
            "Runs out at age",
            "RunsOutAge",
            result.last_month if result.ran_out else None,
            has_run_out,
            RAN_OUT,
        ),
        *([coast] if plan.question is Question.LASTS else []),
        money("Left, in today’s money", "LeftReal", result.left.today, months.cell(REAL, plan.months)),
        money("Left, at the time", "LeftAtEnd", result.left.then, months.cell(CLOSING, plan.months)),
        money("Paid in", "PaidIn", totals.paid_in, f'SUMIF({months.cells(PAID)},">0")'),
        money("Taken out", "TakenOut", totals.taken_out, f'-SUMIF({months.cells(PAID)},"<0")'),
        money("Interest", "Interest", totals.interest, interest),
    ]


def input_entries(plan: Plan) -> list[Entry]:
    """The two ages set the rows, and a value found by search rests on every input."""
    ages = [Entry("Age now", "Age", _years(plan.age)), Entry("Plan to age", "Until", _years(plan.until))]
    given = (entry for entry in _given(plan) if entry.name != _unknown(plan))
    return [
        *(entry._replace(is_fixed=bool(_unknown(plan))) for entry in given),
        *(entry._replace(is_fixed=True) for entry in ages),
    ]


def _unknown(plan: Plan) -> str:
    return _UNKNOWNS.get(plan.question, "")


def _given(plan: Plan) -> list[Entry]:
    """A rate that was left to follow another is a formula."""
    share = plan.saving_share
    entries = [
        Entry("Retirement age", "Retire", _years(plan.retire)),
        Entry("Savings now", "Savings", plan.savings, "money"),
        Entry(
            "Monthly saving", "Saving", plan.own_saving, "money", "" if share is None else "Share*Salary/12"
        ),
    ]
    if share is not None:
        entries.append(Entry("Share of salary saved", "Share", share, "percent"))
    if plan.salary is not None:
        entries.append(Entry("Salary", "Salary", plan.salary, "money"))
        entries.append(Entry("Employer’s match", "EmployerMatch", plan.match, "percent"))
    entries += [
        Entry("Monthly spending, in today’s money", "Spending", plan.spending, "money"),
        Entry("Return", "TypedRate", plan.rate, "percent"),
        Entry(
            "Return in retirement",
            "RateRetired",
            plan.later_rate,
            "percent",
            "TypedRate" * (plan.rate_retired is None),
        ),
        Entry("Inflation", "Inflation", plan.inflation, "percent"),
        Entry("Yearly rise in saving", "Growth", plan.rise, "percent", "Inflation" * (plan.growth is None)),
        Entry("To leave, in today’s money", "Leave", plan.leave, "money"),
    ]
    for n, change in enumerate(plan.changes, 1):
        name, at = f"{KINDS[change.kind]} {n}", plan.age if change.at is None else change.at
        worth = "in today’s money" if change.is_real else "a fixed amount"
        entries.append(Entry(f"{name}, {worth}", f"Amount_{n}", change.amount, "money"))
        entries.append(Entry(f"{name}, {'from' if change.is_monthly else 'at'} age", f"At_{n}", _years(at)))
        if change.is_monthly:
            entries.append(Entry(f"{name}, to age", f"To_{n}", _years(change.to or plan.until)))
    return entries


def derived_entries(result: Result) -> list[Entry]:
    plan, months = result.plan, result.months
    saving = "Saving" if plan.salary is None else "Saving+EmployerMatch*Salary/12"
    entries = [
        Entry("Months of work", "WorkingMonths", plan.working_months, "plain", f"MAX(0,{_month('Retire')})"),
        Entry(
            "First month’s saving, with any match",
            "AllSaving",
            plan.own_saving + plan.matched,
            "money",
            saving,
        ),
        Entry("Monthly return", "MonthlyRate", months.growth - 1, "percent", "(1+TypedRate)^(1/12)-1"),
        Entry(
            "…in retirement",
            "MonthlyRateRetired",
            months.later_growth - 1,
            "percent",
            "(1+RateRetired)^(1/12)-1",
        ),
    ]
    for n, change in enumerate(plan.changes, 1):
        name, start = f"{KINDS[change.kind]} {n}", 0 if change.at is None else change.at - plan.age
        if change.is_monthly:
            after, last = f"MAX(0,{_month(f'At_{n}')})", (change.to or plan.until) - plan.age
            entries.append(Entry(f"{name}, after month", f"Month_{n}", max(start, 0), "plain", after))
            entries.append(Entry(f"{name}, last month", f"LastMonth_{n}", last, "plain", _month(f"To_{n}")))
        else:
            entries.append(Entry(f"{name}, in month", f"Month_{n}", start, "plain", _month(f"At_{n}")))
    return entries


def rows_used(months: MonthsSheet) -> list[Entry]:
    last, month = months.result.last_month, f"MIN(COUNTIF({months.cells(RAN_OUT)},0),{months.plan.months})"
    years = "MAX(ROUNDUP((MonthsRows-1)/12,0),1)"
    return [
        Entry("Rows used in Months", "MonthsRows", last + 1, formula=f"{month}+1"),
        Entry("Years up to the end", "ScheduleRows", max(ceil(last / 12), 1), formula=years),
    ]


def warnings_of(plan: Plan, inputs: list[Entry]) -> dict[str, str]:
    unsigned = ",".join(entry.name for entry in inputs if entry.look != "percent")
    rates = "TypedRate,RateRetired,Inflation,Growth"
    faults = [f"MIN({unsigned})<0", f"MIN({rates})<-0.5", f"MAX({rates})>1"]
    faults += [f"{it.name}<0,{it.name}>1" for it in inputs if it.name in ("Share", "EmployerMatch")]
    ends = [f"To_{n}<=At_{n}" for n, change in enumerate(plan.changes, 1) if change.to]
    return {
        f"OR({','.join(ends) or 'FALSE'})": _say.ends_before_it_starts(),
        f"WorkingMonths>={_month('Until')}": _say.retires_too_late(),
        f"OR({','.join(faults)})": _say.out_of_range(),
    }


def _month(age: str) -> str:
    return f"ROUND({age}*12,0)-ROUND(Age*12,0)"


def _years(months: int) -> Decimal:
    return rounded(Decimal(months) / 12, 14)
