"""The plan as a workbook: named inputs, and a row for every month up to `until`."""

from decimal import Decimal
from math import ceil

from ..finance.arithmetic import ZERO, rounded
from ..finance.retirement.plan import Change, Plan, Question
from ..finance.retirement.result import Result
from ..finance.retirement.walk import NOISE
from ..report.report import Report
from ..report.sentences import Sentences
from .cells import Cell, Entry, Sheet, Value, Workbook, in_cents, letters_of

# One row a month, from now to `until`. Each row decides by formula whether the money has run out.


DUE, OPENING, INTEREST, PAID, CLOSING = (
    "Net amount due",
    "Opening",
    "Interest",
    "Paid in or taken out",
    "Closing",
)
REAL, RAN_OUT, NEEDED, ENOUGH = "In today’s money", "Has run out", "Needed, saving no more", "Has that much"
KINDS = {"income": "Income", "cost": "Cost", "receive": "One-off in", "spend": "One-off out"}
# A spreadsheet's arithmetic is inexact, so a shortfall this small is none.
SLACK = "0.000001"
_CITED = ("Month", "Whole years", "Saving", DUE, OPENING, INTEREST, PAID, CLOSING, RAN_OUT, NEEDED)
# More formulas would take seconds to write, so a larger sheet is of plain values.
_MOST_CELLS = 34_000
_COUNTS = ("Month", "Whole years", RAN_OUT, ENOUGH)


class MonthsSheet:
    name = "Months"

    def __init__(self, result: Result) -> None:
        self.result, self.plan = result, result.plan
        self._changes = {f"{KINDS[it.kind]} {n}": (n, it) for n, it in enumerate(self.plan.changes, 1)}
        self._headings = [
            *("Month", "Age", "Whole years", "Saving", "Spending", *self._changes, DUE),
            *(OPENING, INTEREST, PAID, CLOSING, REAL, RAN_OUT, NEEDED, ENOUGH),
        ]
        self._letters = letters_of(self._headings)
        self.has_formulas = self.plan.months * len(self._headings) <= _MOST_CELLS
        self._amounts = {name: result.months.amounts_of(it) for name, (_, it) in self._changes.items()}

    def cell(self, heading: str, month: int) -> str:
        """For another sheet to refer to."""
        return f"{self.name}!{self._at(heading, month)}"

    def cells(self, heading: str, first: int = 0, last: int | None = None) -> str:
        return f"{self.cell(heading, first)}:{self._at(heading, self.plan.months if last is None else last)}"

    def sheet(self) -> Sheet:
        plan = self.plan
        regular = self.result.months.regular(
            plan.own_saving + plan.matched, plan.spending, plan.working_months
        )
        rows = []
        for month, amount in enumerate(regular):
            values, formulas = self._values(month, amount), self._formulas(month) if self.has_formulas else {}
            rows.append([Cell(values[heading], formulas.get(heading, "")) for heading in self._headings])
        looks = {heading: "plain" if heading in (*_COUNTS, "Age") else "money" for heading in self._headings}
        return Sheet(self.name, looks, rows, rows_used="MonthsRows")

    def _at(self, heading: str, month: int) -> str:
        return f"{self._letters[heading]}{month + 2}"

    def _formulas(self, month: int) -> dict[str, str]:
        now, before, after = ({it: self._at(it, month + k) for it in _CITED} for k in (0, -1, 1))
        k, years, grown = now["Month"], now["Whole years"], f"{now[OPENING]}+{now[INTEREST]}"
        prices, was_out = f"(1+Inflation)^({k}/12)", f"{before[RAN_OUT]}=1" if month else ""
        paid, is_out = f"MAX({now[DUE]},-({grown}))", f"{grown}+{now[DUE]}<-{SLACK}"
        formulas = {
            "Age": f"ROUND(Age+{k}/12,2)",
            **{name: _change(n, change, k, years) for name, (n, change) in self._changes.items()},
            DUE: f"SUM({now['Saving']}:{self._at(self._headings[4 + len(self._changes)], month)})",
            OPENING: before[CLOSING] if month else "Savings",
            PAID: f"IF({was_out},0,{paid})" if month else paid,
            CLOSING: f"{grown}+{now[PAID]}",
            REAL: f"{now[CLOSING]}/{prices}",
            RAN_OUT: f"IF(OR({was_out},{is_out}),1,0)" if month else f"IF({is_out},1,0)",
            NEEDED: f"MAX(0,{after[NEEDED]}-{after[DUE]}+{after['Saving']})/(1+{_rate(after['Month'])})",
            ENOUGH: f"IF({now[CLOSING]}>={now[NEEDED]}-{SLACK},1,0)",
        }
        if month:
            formulas["Whole years"] = f"INT(({k}-1)/12)"
            formulas["Saving"] = f"IF({k}<=WorkingMonths,AllSaving*(1+Growth)^{years},0)"
            formulas["Spending"] = f"IF({k}>WorkingMonths,-Spending*(1+Inflation)^{years},0)"
            formulas[INTEREST] = f"{now[OPENING]}*{_rate(k)}"
        return formulas | {NEEDED: f"Leave*{prices}"} if month == self.plan.months else formulas

    def _values(self, month: int, regular: Decimal) -> dict[str, Decimal | int]:
        result, plan, months = self.result, self.plan, self.result.months
        opening = _or_zero(result.balances, month - 1) if month else plan.savings
        paid, closing = _or_zero(result.flows, month), _or_zero(result.balances, month)
        return {
            "Month": month,
            "Age": round(Decimal(plan.age + month) / 12, 2),
            "Whole years": max(month - 1, 0) // 12,
            "Saving": max(ZERO, regular),
            "Spending": min(ZERO, regular),
            **{name: amounts.get(month, ZERO) for name, amounts in self._amounts.items()},
            DUE: regular + months.others[month],
            OPENING: opening,
            INTEREST: closing - paid - opening,
            PAID: paid,
            CLOSING: closing,
            REAL: closing / months.prices(month),
            RAN_OUT: int(result.ran_out and month >= result.last_month),
            NEEDED: result.needs[month],
            ENOUGH: int(result.needs[month] - closing <= NOISE),
        }


def _or_zero(amounts: list[Decimal], month: int) -> Decimal:
    """Nothing moves once the money has run out."""
    return amounts[month] if month < len(amounts) else ZERO


def _rate(month: str) -> str:
    return f"IF({month}<=WorkingMonths,MonthlyRate,MonthlyRateRetired)"


def _change(number: int, change: Change, month: str, years: str) -> str:
    amount = f"{'-' * change.is_outgoing}Amount_{number}"
    if change.is_real:
        amount += f"*(1+Inflation)^{years if change.is_monthly else f'({month}/12)'}"
    if not change.is_monthly:
        return f"IF({month}=Month_{number},{amount},0)"
    return f"IF(AND({month}>Month_{number},{month}<=LastMonth_{number}),{amount},0)"


# The yearly schedule, drawn from the months and rounded so that each row adds up.


def years_sheet(months: MonthsSheet) -> Sheet:
    result, plan, rows = months.result, months.plan, []
    opening, net = Cell(rounded(plan.savings, plan.places), in_cents("Savings", plan.places)), Decimal(0)
    balance = rounded(plan.savings, plan.places)
    for year, start in enumerate(range(0, plan.months, 12), 1):
        row, end = year + 1, min(start + 12, plan.months)
        totals, closing = result.totals(last := min(end, result.last_month)), result.balance(last)
        paid = totals.paid_in - totals.taken_out - net
        paid_in, taken_out = (
            in_cents(f'SUMIF({months.cells(PAID, 0, end)},"{way}0")', plan.places) for way in "><"
        )
        rows.append(
            [
                Cell(year),
                Cell(round(Decimal(plan.age + end) / 12, 2), months.cell("Age", end)),
                opening,
                Cell(paid, f"{paid_in}+{taken_out}" + (f"-SUM(D$2:D{row - 1})" if start else "")),
                Cell(closing.nominal - balance - paid, f"F{row}-C{row}-D{row}"),
                Cell(closing.nominal, in_cents(months.cell(CLOSING, end), plan.places)),
                Cell(closing.real, in_cents(months.cell(REAL, end), plan.places)),
            ]
        )
        opening, balance, net = Cell(closing.nominal, f"F{row}"), closing.nominal, net + paid
    columns = {"Year": "plain", "Age": "plain"} | dict.fromkeys(
        (OPENING, PAID, INTEREST, CLOSING, REAL), "money"
    )
    return Sheet("Schedule", columns, rows, rows_used="ScheduleRows")


# The first sheet's cells: results, inputs, and what stands between the inputs and the months.


_sentences = Sentences("retirement/workbook.txt")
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
            "Savings at retirement, in today’s money", "AtRetirementReal", pot.real if pot else _NONE, REAL
        ),
        money("Needed at retirement, in today’s money", "NeededReal", result.needed.real, real_need),
        saved("Savings at retirement, at the time", "AtRetirement", pot.nominal if pot else _NONE, CLOSING),
        money("Needed at retirement, at the time", "Needed", result.needed.nominal, retiring(NEEDED)),
        age(
            "Runs out at age",
            "RunsOutAge",
            result.last_month if result.ran_out else None,
            has_run_out,
            RAN_OUT,
        ),
        *([coast] if plan.question is Question.LASTS else []),
        money("Left, in today’s money", "LeftReal", result.left.real, months.cell(REAL, plan.months)),
        money("Left, at the time", "LeftAtEnd", result.left.nominal, months.cell(CLOSING, plan.months)),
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
        f"OR({','.join(ends) or 'FALSE'})": _sentences.ends_before_it_starts(),
        f"WorkingMonths>={_month('Until')}": _sentences.retires_too_late(),
        f"OR({','.join(faults)})": _sentences.out_of_range(),
    }


def _month(age: str) -> str:
    return f"ROUND({age}*12,0)-ROUND(Age*12,0)"


def _years(months: int) -> Decimal:
    return rounded(Decimal(months) / 12, 14)


def workbook_of(result: Result, report: Report) -> Workbook:
    months, inputs = MonthsSheet(result), inputs_of(result, report)
    if not months.has_formulas:
        inputs = [entry._replace(is_fixed=True) for entry in inputs]
    years = [years_sheet(months)] if report.schedule.is_yearly else []
    return Workbook(
        results=result_entries(result, months),
        inputs=inputs,
        others={"Worked out from the inputs": [*derived_entries(result), *rows_used(months)]},
        sheets=[*years, months.sheet()],
        charted={REAL: REAL, "Balance": CLOSING},
        opening="Savings",
        warnings=warnings_of(result.plan, inputs),
    )


def inputs_of(result: Result, report: Report) -> list[Entry]:
    return input_entries(result.plan)
