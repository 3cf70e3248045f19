"""Published figures for loans."""

from decimal import Decimal
from fractions import Fraction

import pytest

from ...oracles.loan import Loan
from ...support.loans import plan_of

PUBLISHED = {
    # Regulation Z's, as quoted in the tests of FSharp.Finance.Personal.
    "Regulation Z, Appendix J (c)(1)(i)": (
        "solve=rate&amount=5000&payment=230&payments=24&start=1978-01-10&first=1978-02-10",
        "apr",
        "9.69",
    ),
    "Regulation Z, Appendix J (c)(1)(iv)": (
        "solve=rate&amount=10000&payment=385&payments=40&frequency=quarterly&start=1978-05-23&first=1978-10-01",
        "apr",
        "8.97",
    ),
    "Regulation Z, Appendix J (c)(5)(i)": (
        "solve=rate&amount=1000&payment=1080&payments=1&start=1978-01-03&first=1978-09-15",
        "apr",
        "11.45",
    ),
    "Regulation Z, Appendix J (c)(5)(iv)": (
        "solve=rate&amount=1000&payment=1240&payments=1&start=1978-01-03&first=1980-01-03",
        "apr",
        "11.36",
    ),
    # The Commission's, as quoted in the tests of php-apr-calculator; rates and dates are reconstructed.
    "European Commission, APRC example 1": ("amount=200000&fees=4000&rate=6&years=20", "payment", "1432.86"),
    "European Commission, APRC example 2, case 1": (
        "solve=rate&amount=200000&fees=4000&payment=1433.57&years=20&start=2012-01-12&first=2012-02-15",
        "effective_apr",
        "6.434185",
    ),
    "European Commission, APRC example 2, case 2": (
        "solve=rate&amount=200000&fees=4000&payment=1433.56&years=20&start=2013-01-12&first=2013-02-15",
        "effective_apr",
        "6.434111",
    ),
    "European Commission, APRC example 2, case 3": (
        "solve=rate&amount=200000&fees=4000&payment=16541.86&years=20&frequency=annually"
        "&start=2012-01-12&first=2012-02-15",
        "effective_apr",
        "6.282070",
    ),
    "HP 12c guide, number of payments": ("solve=time&amount=35000&rate=10.5&payment=325", "payments", "328"),
    "HP 10bII+ guide, Canadian mortgage": (
        "amount=130000&rate=12&rate_type=half-yearly&years=30",
        "payment",
        "1308.30",
    ),
    "TI BA II Plus solution 23970": ("amount=67500&rate=9.25&years=15&balloon=54509.23", "payment", "555.31"),
    "Bankrate, 4 ways to pay off a mortgage early": (
        "amount=200000&rate=4.5&years=30&change1=extra&after1=5&amount1=84.45",
        "payments_saved",
        "39",
    ),
}


@pytest.mark.parametrize("source", PUBLISHED)
def test_the_app_and_the_ledger_give_a_published_figure(client, source):
    query, key, printed = PUBLISHED[source]
    ledger = Loan(plan_of(query))
    figures = ledger.figures | dict(zip(("apr", "effective_apr"), ledger.aprs, strict=True))
    for value in (client.get(f"/loan/result.json?{query}").json[key], figures[key]):
        assert round(Fraction(value), -Decimal(printed).as_tuple().exponent) == Fraction(printed)


@pytest.mark.parametrize("frequency", ["weekly", "monthly", "quarterly", "annually"])
@pytest.mark.parametrize(
    ("first", "payment"),
    [
        ("2027-08-10", 1155),  # 1,000 × 1.1 × (1 + 10% × 6/12)
        ("2027-04-24", 1122),  # 1,000 × 1.1 × (1 + 10% × 73/365)
    ],
)
def test_a_single_payment_after_more_than_a_year_is_counted_in_years(client, frequency, first, payment):
    query = f"solve=rate&amount=1000&payments=1&payment={payment}&start=2026-02-10&first={first}"
    query += f"&frequency={frequency}"
    assert float(client.get(f"/loan/result.json?{query}").json["apr"]) == pytest.approx(10)
    assert float(Loan(plan_of(query)).aprs[0]) == pytest.approx(10)


@pytest.mark.parametrize(
    ("frequency", "start", "first", "years"),
    [
        ("monthly", "2028-02-18", "2028-02-28", 10 / 365),
        ("monthly", "2028-02-19", "2028-02-29", 10 / 366),
        ("monthly", "2029-02-18", "2029-03-28", 1 / 12 + 10 / 366),
        ("monthly", "2029-02-19", "2029-04-01", 1 / 12 + 10 / 365),
        ("weekly", "2028-03-01", "2028-03-18", 2 / 52 + 3 / 366),
        ("annually", "2028-03-01", "2029-04-11", 1 + 41 / 366),
        ("annually", "2028-03-01", "2029-04-01", 13 / 12),
    ],
)
def test_the_eu_aprs_odd_days_are_a_share_of_the_year_that_ends_with_them(
    client, frequency, start, first, years
):
    query = (
        f"solve=rate&amount=1000&payments=1&payment=1010&frequency={frequency}&start={start}&first={first}"
    )
    expected = pytest.approx(100 * (1.01 ** (1 / years) - 1))
    assert float(client.get(f"/loan/result.json?{query}").json["effective_apr"]) == expected
    assert float(Loan(plan_of(query)).aprs[1]) == expected
