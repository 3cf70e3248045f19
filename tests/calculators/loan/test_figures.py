"""The JSON and the CSV, against the independent ledger."""

import csv
import io
from decimal import Decimal
from fractions import Fraction
from urllib.parse import urlsplit

import pytest
from hypothesis import given

from ...oracles.loan import Loan, NoSolution, exact
from ...support.loans import OVERPAID, QUESTIONS, ledger_of, loans, plan_of
from ...support.programs import sampled

COLUMNS = ("opening", "interest", "payment", "overpayment", "principal", "closing")


def near(value):
    return pytest.approx(float(value), rel=1e-12, abs=1e-12)


def check_figures(result, ledger):
    assert {key: result[key] and Fraction(result[key]) for key in ledger.figures} == ledger.figures
    assert result["payoff_date"] == (ledger.start and str(ledger.rows[-1].date))
    assert float(result["rate"]) == near(100 * exact(ledger.rate))
    for key, apr in zip(("apr", "effective_apr"), ledger.aprs, strict=True):
        # A yearly figure of more than 40 digits is not stated.
        if apr is None or apr > 10**42:
            assert result[key] is None, key
        else:
            assert float(result[key]) == near(apr), key


def check_schedule(client, plan, ledger):
    for view, name, each in (("period", "period", 1), ("yearly", "year", ledger.p)):
        text = client.get("/loan/schedule.csv", query_string=plan | {"schedule": view}).text
        heading, *lines = csv.reader(io.StringIO(text))
        assert heading == [name, "date", *COLUMNS]
        groups = [ledger.rows[at : at + each] for at in range(0, len(ledger.rows), each)]
        for number, (line, rows) in enumerate(zip(lines, groups, strict=True), 1):
            interest, payment, overpayment = (sum(getattr(row, key) for row in rows) for key in COLUMNS[1:4])
            principal = payment + overpayment - interest
            expected = [rows[0].opening, interest, payment, overpayment, principal, rows[-1].closing]
            assert line[:2] == [str(number), str(rows[-1].date or "")]
            assert list(map(Fraction, line[2:])) == expected, line


@pytest.mark.parametrize("question", QUESTIONS)
def test_every_figure_and_row_is_the_ledgers_and_so_is_every_refusal(client, answer, errors, question):
    @given(loans([question]))
    def check(plan):
        try:
            ledger = Loan(plan)
        except NoSolution:
            assert errors(plan)
        else:
            check_figures(answer(plan), ledger)
            check_schedule(client, plan, ledger)

    check()


@pytest.mark.parametrize(
    "query",
    sampled(
        [
            OVERPAID,
            f"{OVERPAID}&overpay=lower",
            f"{OVERPAID}&change3=rate&after3=5&amount3=8&interest_only=2",
            # The first month's interest is exactly half a cent over.
            "amount=1001&rate=6&months=12",
            "amount=100&rate=0&months=7&round_payment=whole",
            "amount=1e15&rate=10000&payments=5",
            "amount=50000&rate=3&payments=6000&frequency=weekly&rate_type=effective",
            "amount=1000&rate=5&years=2&fees=999.99",
            "amount=1000&rate=5&years=2&start=2027-01-31&first=2027-02-01",
            "amount=1000&rate=5&years=9&start=2028-02-29&first=2030-02-28&frequency=annually",
            "amount=1000&rate=5&payments=1&start=2027-01-01&frequency=weekly",
            "amount=1000&rate=12&years=1&change1=once&amount1=950",
            # Cleared only thanks to the overpayment, so nothing is saved and there is no APR.
            "solve=time&amount=9000&payment=100&rate=5&change1=rate&after1=1&amount1=20&change2=extra&amount2=200",
        ],
        4,
    ),
)
def test_loans_at_the_edges(client, answer, query):
    plan = plan_of(query)
    check_figures(answer(plan), Loan(plan))
    check_schedule(client, plan, Loan(plan))


def test_a_second_overpayment_leaves_the_payment_as_agreed(answer):
    result = answer(OVERPAID)
    assert (result["payment"], result["payments"]) == ("2022.62", 21 * 12)
    assert Decimal(result["interest_saved"]) == Decimal("146416.45")


@given(loans())
def test_the_canonical_link_gives_the_same_result_and_itself(answer, plan):
    ledger_of(plan)
    result = answer(plan)
    assert answer(urlsplit(result["link"]).query) == result
