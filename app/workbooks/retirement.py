"""The retirement calculator's workbook.

The Months sheet has a row for each month from now to the age planned to, and each row decides by formula
whether the money has run out. The Plan sheet's results and the yearly Schedule sheet both read it.
"""

from decimal import Decimal
from math import ceil

from ..finance.arithmetic import ZERO, rounded
from ..finance.retirement.plan import MAX_RATE, MIN_RATE, Change, ChangeKind, Plan, Question
from ..finance.retirement.result import Result
from ..finance.retirement.walk import NOISE
from ..report.report import Report
from ..report.sentences import Sentences
from .cells import (
    NO_VALUE,
    Cell,
    Format,
    PlanCell,
    Sheet,
    Workbook,
    any_of,
    assign_letters,
    mark_fixed,
    round_money,
)

# The headings of the Months sheet. Each change to the plan also has a column, after SPENDING.
MONTH = "Month"
AGE = "Age"
WHOLE_YEARS = "Whole years"  # how many yearly rises the monthly amounts have had
SAVING = "Saving"
SPENDING = "Spending"
DUE = "Net amount due"
OPENING = "Opening"
INTEREST = "Interest"
PAID = "Paid in or taken out"  # the amount due, cut to what the balance can pay
CLOSING = "Closing"
REAL_CLOSING = "In today’s money"
RAN_OUT = "Has run out"  # 1 or 0
NEEDED = "Needed, saving no more"
HAS_ENOUGH = "Has that much"  # 1 or 0

_CHANGE_LABELS = {
    ChangeKind.INCOME: "Income",
    ChangeKind.COST: "Cost",
    ChangeKind.RECEIVE: "One-off in",
    ChangeKind.SPEND: "One-off out",
}
# For each question that is answered by a search: the name of the cell that holds the answer.
_UNKNOWN_NAMES = {Question.SAVING: "Saving", Question.SPENDING: "Spending", Question.AGE: "Retire"}

# A spreadsheet's arithmetic is inexact, so a shortfall this small does not count.
_TOLERANCE = "0.000001"
# More formulas would take seconds to write, so a larger Months sheet holds plain values.
_MAX_FORMULA_CELLS = 34_000
_AGE_PLACES = 14  # about as many decimals as a spreadsheet keeps

_sentences = Sentences("retirement/workbook.txt")


def build_workbook(result: Result, report: Report) -> Workbook:
    """Return the workbook for a retirement plan."""
    months = MonthsSheet(result)
    inputs = list_inputs(result)
    if not months.has_formulas:
        inputs = mark_fixed(inputs)
    sheets = [months.build()]
    if report.schedule.is_yearly:
        sheets.insert(0, _build_yearly_sheet(months))
    return Workbook(
        results=_result_cells(months),
        inputs=inputs,
        derived=[*_derived_cells(result), *_row_count_cells(months)],
        sheets=sheets,
        chart_lines={REAL_CLOSING: REAL_CLOSING, "Balance": CLOSING},
        opening_name="Savings",
        warnings=_build_warnings(result.plan, inputs),
    )


def list_inputs(result: Result) -> list[PlanCell]:
    """Return the plan's inputs, without the one that was solved for."""
    plan = result.plan
    cells = _plan_cells(plan)
    if unknown_name := _UNKNOWN_NAMES.get(plan.question):
        # The answer came from a search that depends on every input, and no formula can repeat it.
        cells = mark_fixed(cell for cell in cells if cell.name != unknown_name)
    # These two ages decide how many rows there are.
    cells.append(PlanCell("Age now", "Age", _in_years(plan.age), is_fixed=True))
    cells.append(PlanCell("Plan to age", "Until", _in_years(plan.until), is_fixed=True))
    return cells


class MonthsSheet:
    """Builds the Months sheet, and tells other sheets where its cells are. Month 0 is now."""

    name = "Months"

    def __init__(self, result: Result) -> None:
        self.result = result
        self.plan = result.plan
        # By the heading of each change's column: its amount in each month in which it is paid.
        self._change_amounts = {
            _label_change(number, change): result.monthly.amounts_of(change)
            for number, change in enumerate(self.plan.changes, 1)
        }
        self._amount_headings = [SAVING, SPENDING, *self._change_amounts]
        money_headings = [*self._amount_headings, DUE, OPENING, INTEREST, PAID, CLOSING, REAL_CLOSING]
        self._columns = {
            **dict.fromkeys([MONTH, AGE, WHOLE_YEARS], Format.PLAIN),
            **dict.fromkeys(money_headings, Format.MONEY),
            RAN_OUT: Format.PLAIN,
            NEEDED: Format.MONEY,
            HAS_ENOUGH: Format.PLAIN,
        }
        self._letters = assign_letters(self._columns)
        self.has_formulas = self.plan.months * len(self._columns) <= _MAX_FORMULA_CELLS

    def cell_ref(self, heading: str, month: int) -> str:
        """Return another sheet's reference to one cell, such as "Months!H14"."""
        return f"{self.name}!{self._address(heading, month)}"

    def column_ref(self, heading: str, last_month: int | None = None) -> str:
        """Return another sheet's reference to a column, from now to `last_month` or to the last row."""
        if last_month is None:
            last_month = self.plan.months
        return f"{self.cell_ref(heading, 0)}:{self._address(heading, last_month)}"

    def build(self) -> Sheet:
        """Return the sheet, with a row for each month."""
        plan = self.plan
        saving = plan.own_saving + plan.employer_saving
        regular_amounts = self.result.monthly.regular_flows(saving, plan.spending, plan.working_months)
        rows = []
        for month, regular_amount in enumerate(regular_amounts):
            values = self._row_values(month, regular_amount)
            formulas = self._row_formulas(month) if self.has_formulas else {}
            rows.append([Cell(values[heading], formulas.get(heading, "")) for heading in self._columns])
        return Sheet(self.name, self._columns, rows, rows_used_name="MonthsRows")

    def _address(self, heading: str, month: int) -> str:
        return f"{self._letters[heading]}{month + 2}"

    def _row_values(self, month: int, regular_amount: Decimal) -> dict[str, Decimal | int]:
        """Return the site's figures for one month. `regular_amount` is its saving, or minus its spending."""
        result = self.result
        opening = _amount_in(result.balances, month - 1) if month else self.plan.savings
        paid = _amount_in(result.flows, month)
        closing = _amount_in(result.balances, month)
        has_run_out = result.ran_out and month >= result.last_month
        has_enough = result.needed_balances[month] - closing <= NOISE
        return {
            MONTH: month,
            AGE: _age_after(self.plan, month),
            WHOLE_YEARS: max(month - 1, 0) // 12,
            SAVING: max(ZERO, regular_amount),
            SPENDING: min(ZERO, regular_amount),
            **{heading: amounts.get(month, ZERO) for heading, amounts in self._change_amounts.items()},
            DUE: regular_amount + result.monthly.change_flows[month],
            OPENING: opening,
            INTEREST: closing - paid - opening,
            PAID: paid,
            CLOSING: closing,
            REAL_CLOSING: closing / result.monthly.price_level(month),
            RAN_OUT: 1 if has_run_out else 0,
            NEEDED: result.needed_balances[month],
            HAS_ENOUGH: 1 if has_enough else 0,
        }

    def _row_formulas(self, month: int) -> dict[str, str]:
        """Return one month's formulas by heading. Month 0 has no saving, spending or interest."""
        row = {heading: self._address(heading, month) for heading in self._columns}
        prices = f"(1+Inflation)^({row[MONTH]}/12)"
        with_interest = f"{row[OPENING]}+{row[INTEREST]}"
        affordable = f"MAX({row[DUE]},-({with_interest}))"
        runs_out = f"{with_interest}+{row[DUE]}<-{_TOLERANCE}"
        formulas = {
            AGE: f"ROUND(Age+{row[MONTH]}/12,2)",
            DUE: f"SUM({row[SAVING]}:{row[self._amount_headings[-1]]})",
            CLOSING: f"{with_interest}+{row[PAID]}",
            REAL_CLOSING: f"{row[CLOSING]}/{prices}",
            NEEDED: f"Leave*{prices}" if month == self.plan.months else self._needed_formula(month),
            HAS_ENOUGH: f"IF({row[CLOSING]}>={row[NEEDED]}-{_TOLERANCE},1,0)",
        }
        for number, change in enumerate(self.plan.changes, 1):
            formulas[_label_change(number, change)] = _change_formula(number, change, row)

        if month == 0:
            formulas[OPENING] = "Savings"
            formulas[PAID] = affordable
            formulas[RAN_OUT] = f"IF({runs_out},1,0)"
            return formulas

        had_run_out = f"{self._address(RAN_OUT, month - 1)}=1"
        formulas[WHOLE_YEARS] = f"INT(({row[MONTH]}-1)/12)"
        formulas[SAVING] = f"IF({row[MONTH]}<=WorkingMonths,AllSaving*(1+Growth)^{row[WHOLE_YEARS]},0)"
        formulas[SPENDING] = f"IF({row[MONTH]}>WorkingMonths,-Spending*(1+Inflation)^{row[WHOLE_YEARS]},0)"
        formulas[OPENING] = self._address(CLOSING, month - 1)
        formulas[INTEREST] = f"{row[OPENING]}*{_monthly_rate_formula(row[MONTH])}"
        formulas[PAID] = f"IF({had_run_out},0,{affordable})"
        formulas[RAN_OUT] = f"IF(OR({had_run_out},{runs_out}),1,0)"
        return formulas

    def _needed_formula(self, month: int) -> str:
        """Return the formula for the least balance that lasts with no more saving, from the next row's."""
        needed, due, saving, next_month = (
            self._address(heading, month + 1) for heading in (NEEDED, DUE, SAVING, MONTH)
        )
        return f"MAX(0,{needed}-{due}+{saving})/(1+{_monthly_rate_formula(next_month)})"


def _amount_in(amounts: list[Decimal], month: int) -> Decimal:
    """Return that month's amount, or 0 if the list stops earlier because the money ran out."""
    return amounts[month] if month < len(amounts) else ZERO


def _monthly_rate_formula(month_address: str) -> str:
    return f"IF({month_address}<=WorkingMonths,MonthlyRate,MonthlyRateRetired)"


def _change_formula(number: int, change: Change, row: dict[str, str]) -> str:
    """Return the formula for a change's amount in one month. `row` has that month's addresses by heading."""
    month = row[MONTH]
    amount = f"-Amount_{number}" if change.is_outgoing else f"Amount_{number}"
    if change.is_real:
        # A monthly amount rises once a year, while a one-off is priced at its own month.
        years = row[WHOLE_YEARS] if change.is_monthly else f"({month}/12)"
        amount += f"*(1+Inflation)^{years}"
    if change.is_monthly:
        return f"IF(AND({month}>Month_{number},{month}<=LastMonth_{number}),{amount},0)"
    return f"IF({month}=Month_{number},{amount},0)"


def _build_yearly_sheet(months: MonthsSheet) -> Sheet:
    """Return the yearly schedule. Its rows are differences of rounded running totals, so each adds up."""
    result = months.result
    plan = months.plan
    columns = {"Year": Format.PLAIN, AGE: Format.PLAIN}
    columns |= dict.fromkeys([OPENING, PAID, INTEREST, CLOSING, REAL_CLOSING], Format.MONEY)
    letters = assign_letters(columns)

    rows = []
    opening = rounded(plan.savings, plan.places)
    opening_formula = round_money("Savings", plan.places)
    paid_before = ZERO
    for year in range(1, ceil(plan.months / 12) + 1):
        row = {heading: f"{letter}{year + 1}" for heading, letter in letters.items()}
        end_month = min(year * 12, plan.months)
        last_month_run = min(end_month, result.last_month)
        totals = result.totals(last_month_run)
        closing = result.balance(last_month_run)
        paid = totals.paid_in - totals.taken_out - paid_before

        paid_so_far = months.column_ref(PAID, end_month)
        paid_in = round_money(f'SUMIF({paid_so_far},">0")', plan.places)
        taken_out = round_money(f'SUMIF({paid_so_far},"<0")', plan.places)
        paid_formula = f"{paid_in}+{taken_out}"
        if year > 1:
            paid_formula += f"-SUM({letters[PAID]}$2:{letters[PAID]}{year})"

        rows.append(
            [
                Cell(year),
                Cell(_age_after(plan, end_month), months.cell_ref(AGE, end_month)),
                Cell(opening, opening_formula),
                Cell(paid, paid_formula),
                Cell(closing.nominal - opening - paid, f"{row[CLOSING]}-{row[OPENING]}-{row[PAID]}"),
                Cell(closing.nominal, round_money(months.cell_ref(CLOSING, end_month), plan.places)),
                Cell(closing.real, round_money(months.cell_ref(REAL_CLOSING, end_month), plan.places)),
            ]
        )
        opening = closing.nominal
        opening_formula = row[CLOSING]
        paid_before += paid
    return Sheet("Schedule", columns, rows, rows_used_name="ScheduleRows")


# The cells of the Plan sheet.


def _result_cells(months: MonthsSheet) -> list[PlanCell]:
    """Return the answer to the question, if it was a search, and then the figures that every plan has."""
    result = months.result
    plan = months.plan
    cells = []
    for cell in _plan_cells(plan):
        if cell.name == _UNKNOWN_NAMES.get(plan.question):
            cells.append(cell._replace(label=f"{cell.label}: solved for"))

    has_run_out = f"{months.cell_ref(RAN_OUT, plan.months)}=1"
    ends_with_enough = f"{months.cell_ref(HAS_ENOUGH, plan.months)}=1"
    works = f'IF({has_run_out},"No",IF({ends_with_enough},"Yes","No"))'
    cells.append(
        PlanCell("Works at a steady return", "Works", "Yes" if result.works else "No", formula=works)
    )
    cells.append(PlanCell("Ups and downs of markets", "", "Only on the site"))
    cells += _at_retirement_cells(months)

    def age_cell(label: str, name: str, month: int | None, condition: str, heading: str) -> PlanCell:
        """Return a cell for the age at which a column first holds 1, shown only if `condition` is true."""
        age = NO_VALUE if month is None else _in_years(plan.age + month)
        formula = f'IF({condition},Age+(MATCH(1,{months.column_ref(heading)},0)-1)/12,"{NO_VALUE}")'
        return PlanCell(label, name, age, formula=formula)

    last_month = result.last_month if result.ran_out else None
    cells.append(age_cell("Runs out at age", "RunsOutAge", last_month, has_run_out, RAN_OUT))
    if plan.question is Question.LASTS:
        can_stop = 'AND(Works="Yes",WorkingMonths>0)'
        cells.append(
            age_cell("Saving could stop at age", "CoastAge", result.coast_month, can_stop, HAS_ENOUGH)
        )
    return cells + _total_cells(months)


def _at_retirement_cells(months: MonthsSheet) -> list[PlanCell]:
    """Return what is saved and what is needed at retirement, in today's money and at the time."""
    places = months.plan.places
    saved = months.result.at_retirement  # None if the money runs out before then
    needed = months.result.needed

    def at_retirement(heading: str) -> str:
        return f"INDEX({months.column_ref(heading)},WorkingMonths+1)"

    def saved_formula(heading: str) -> str:
        return f'IF({at_retirement(RAN_OUT)}=1,"{NO_VALUE}",{round_money(at_retirement(heading), places)})'

    return [
        PlanCell(
            "Savings at retirement, in today’s money",
            "AtRetirementReal",
            saved.real if saved else NO_VALUE,
            Format.MONEY,
            saved_formula(REAL_CLOSING),
        ),
        PlanCell(
            "Needed at retirement, in today’s money",
            "NeededReal",
            needed.real,
            Format.MONEY,
            round_money(f"{at_retirement(NEEDED)}/(1+Inflation)^(WorkingMonths/12)", places),
        ),
        PlanCell(
            "Savings at retirement, at the time",
            "AtRetirement",
            saved.nominal if saved else NO_VALUE,
            Format.MONEY,
            saved_formula(CLOSING),
        ),
        PlanCell(
            "Needed at retirement, at the time",
            "Needed",
            needed.nominal,
            Format.MONEY,
            round_money(at_retirement(NEEDED), places),
        ),
    ]


def _total_cells(months: MonthsSheet) -> list[PlanCell]:
    """Return what is left at the end, and the totals of the whole plan."""
    result = months.result
    plan = months.plan
    totals = result.totals(result.last_month)
    paid = months.column_ref(PAID)
    savings = round_money("Savings", plan.places)
    figures = [
        ("Left, in today’s money", "LeftReal", result.left.real, months.cell_ref(REAL_CLOSING, plan.months)),
        ("Left, at the time", "LeftAtEnd", result.left.nominal, months.cell_ref(CLOSING, plan.months)),
        ("Paid in", "PaidIn", totals.paid_in, f'SUMIF({paid},">0")'),
        ("Taken out", "TakenOut", totals.taken_out, f'-SUMIF({paid},"<0")'),
        ("Interest", "Interest", totals.interest, f"LeftAtEnd-{savings}-PaidIn+TakenOut"),
    ]
    return [
        PlanCell(label, name, value, Format.MONEY, round_money(formula, plan.places))
        for label, name, value, formula in figures
    ]


def _plan_cells(plan: Plan) -> list[PlanCell]:
    """Return a cell for each of the plan's amounts, rates and changes, the unknown among them."""
    # An input that was left to follow another is a formula, so that it goes on following it.
    saving_formula = "" if plan.saving_share is None else "Share*Salary/12"
    later_rate_formula = "TypedRate" if plan.rate_retired is None else ""
    growth_formula = "Inflation" if plan.growth is None else ""

    cells = [
        PlanCell("Retirement age", "Retire", _in_years(plan.retire)),
        PlanCell("Savings now", "Savings", plan.savings, Format.MONEY),
        PlanCell("Monthly saving", "Saving", plan.own_saving, Format.MONEY, saving_formula),
    ]
    if plan.saving_share is not None:
        cells.append(PlanCell("Share of salary saved", "Share", plan.saving_share, Format.PERCENT))
    if plan.salary is not None:
        cells.append(PlanCell("Yearly salary", "Salary", plan.salary, Format.MONEY))
        cells.append(PlanCell("Employer’s match", "EmployerMatch", plan.match, Format.PERCENT))
    cells += [
        PlanCell("Monthly spending, in today’s money", "Spending", plan.spending, Format.MONEY),
        PlanCell("Return", "TypedRate", plan.rate, Format.PERCENT),
        PlanCell(
            "Return in retirement",
            "RateRetired",
            plan.return_in_retirement,
            Format.PERCENT,
            later_rate_formula,
        ),
        PlanCell("Inflation", "Inflation", plan.inflation, Format.PERCENT),
        PlanCell("Yearly rise in saving", "Growth", plan.saving_rise, Format.PERCENT, growth_formula),
        PlanCell("To leave, in today’s money", "Leave", plan.leave, Format.MONEY),
    ]
    for number, change in enumerate(plan.changes, 1):
        label = _label_change(number, change)
        basis = "in today’s money" if change.is_real else "a fixed amount"
        start_age = _in_years(plan.age if change.at is None else change.at)
        amount_label = f"{label}, each month, {basis}" if change.is_monthly else f"{label}, {basis}"
        cells.append(PlanCell(amount_label, f"Amount_{number}", change.amount, Format.MONEY))
        if change.is_monthly:
            cells.append(PlanCell(f"{label}, from age", f"At_{number}", start_age))
            cells.append(PlanCell(f"{label}, to age", f"To_{number}", _in_years(change.to or plan.until)))
        else:
            cells.append(PlanCell(f"{label}, at age", f"At_{number}", start_age))
    return cells


def _derived_cells(result: Result) -> list[PlanCell]:
    """Return the cells that turn ages into month numbers, and yearly figures into monthly ones."""
    plan = result.plan
    working_months = f"MAX(0,{_month_number_formula('Retire')})"
    saving = plan.own_saving + plan.employer_saving
    saving_formula = "Saving" if plan.salary is None else "Saving+EmployerMatch*Salary/12"
    rate = result.monthly.growth - 1
    later_rate = result.monthly.growth_in_retirement - 1
    cells = [
        PlanCell("Months of work", "WorkingMonths", plan.working_months, formula=working_months),
        PlanCell(
            "Monthly saving and any match, before rises", "AllSaving", saving, Format.MONEY, saving_formula
        ),
        PlanCell("Monthly return", "MonthlyRate", rate, Format.PERCENT, "(1+TypedRate)^(1/12)-1"),
        PlanCell(
            "…in retirement", "MonthlyRateRetired", later_rate, Format.PERCENT, "(1+RateRetired)^(1/12)-1"
        ),
    ]
    for number, change in enumerate(plan.changes, 1):
        cells += _change_month_cells(plan, number, change)
    return cells


def _change_month_cells(plan: Plan, number: int, change: Change) -> list[PlanCell]:
    """Return the month in which a one-off falls, or the months between which a monthly change runs."""
    label = _label_change(number, change)
    start = 0 if change.at is None else change.at - plan.age
    start_formula = _month_number_formula(f"At_{number}")
    if not change.is_monthly:
        return [PlanCell(f"{label}, in month", f"Month_{number}", start, formula=start_formula)]
    last = (change.to or plan.until) - plan.age
    last_formula = _month_number_formula(f"To_{number}")
    return [
        PlanCell(
            f"{label}, after month", f"Month_{number}", max(start, 0), formula=f"MAX(0,{start_formula})"
        ),
        PlanCell(f"{label}, last month", f"LastMonth_{number}", last, formula=last_formula),
    ]


def _row_count_cells(months: MonthsSheet) -> list[PlanCell]:
    """Return the cells that count each sheet's rows up to the month in which the money runs out."""
    last_month = months.result.last_month
    month_rows = f"MIN(COUNTIF({months.column_ref(RAN_OUT)},0),{months.plan.months})+1"
    year_rows = "MAX(ROUNDUP((MonthsRows-1)/12,0),1)"
    return [
        PlanCell("Rows used in Months", "MonthsRows", last_month + 1, formula=month_rows),
        PlanCell("Years up to the end", "ScheduleRows", max(ceil(last_month / 12), 1), formula=year_rows),
    ]


def _build_warnings(plan: Plan, inputs: list[PlanCell]) -> dict[str, str]:
    """Return the conditions under which the site would refuse the changed inputs, each with its message."""
    amounts_and_ages = ",".join(cell.name for cell in inputs if cell.format is not Format.PERCENT)
    rates = "TypedRate,RateRetired,Inflation,Growth"
    warnings = {
        f"MIN({amounts_and_ages})<0": _sentences.negative(),
        f"OR(MIN({rates})<{MIN_RATE},MAX({rates})>{MAX_RATE})": _sentences.rate_out_of_range(),
        f"WorkingMonths>={_month_number_formula('Until')}": _sentences.retires_too_late(),
    }
    if shares := ",".join(cell.name for cell in inputs if cell.name in ("Share", "EmployerMatch")):
        warnings[f"OR(MIN({shares})<0,MAX({shares})>1)"] = _sentences.share_out_of_range()

    ends_too_soon = [
        _ends_too_soon_condition(number, change)
        for number, change in enumerate(plan.changes, 1)
        if change.is_monthly
    ]
    if ends_too_soon:
        warnings[any_of(ends_too_soon)] = _sentences.ends_before_it_starts()
    return warnings


def _ends_too_soon_condition(number: int, change: Change) -> str:
    """Return a formula that is true if a monthly change ends no later than the month in which it starts."""
    condition = f"ROUND(To_{number}*12,0)<=ROUND(At_{number}*12,0)"
    # With no end of its own, a change may start after the plan's end.
    return condition if change.to else f"AND(To_{number}<>Until,{condition})"


def _label_change(number: int, change: Change) -> str:
    """Return what a change is called on every sheet, such as "Income 2"."""
    return f"{_CHANGE_LABELS[change.kind]} {number}"


def _month_number_formula(age_name: str) -> str:
    """Return a formula for the whole months from now until the age in the named cell."""
    return f"ROUND({age_name}*12,0)-ROUND(Age*12,0)"


def _in_years(age_in_months: int) -> Decimal:
    return rounded(Decimal(age_in_months) / 12, _AGE_PLACES)


def _age_after(plan: Plan, month: int) -> Decimal:
    """Return the age in years at the end of that month, to the two decimals that a table shows."""
    return round(Decimal(plan.age + month) / 12, 2)
