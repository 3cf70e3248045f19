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
    # The Commission's, as quoted in the tests of php-apr-calculator; rates and dates are reconstructed.
    "European Commission, APRC example 1": ("amount=200000&fees=4000&rate=6&years=20", "payment", "1432.86"),
    "European Commission, APRC example 2, case 1": (
        "solve=rate&amount=200000&fees=4000&payment=1433.57&years=20&start=2012-01-12&first=2012-02-15",
        "effective_apr",
        "6.434185",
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
