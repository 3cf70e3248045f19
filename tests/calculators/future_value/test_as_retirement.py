"""A save-then-spend plan offers to open in the retirement calculator."""

from decimal import Decimal

import pytest

from ...support.reading import link_to, text_of

OFFER = "Open this in the retirement calculator"
PLAN = "rate=6&years=55&inflation=2.5&pv=20000&change1=payment&after1=30&amount1=-3000&real1=yes"


def opened(client, query):
    page = client.get(f"/?{query}").text
    return text_of(page), client.get(link_to(page, OFFER).replace("?", "/result.json?")).json


@pytest.mark.parametrize(
    ("question", "theirs", "ours"),
    [
        ("solve=pmt&fv=50000&fv_real=yes&change2=rate&after2=30&amount2=4", "payment", "saving"),
        ("solve=amount1&fv=0&pmt=900&growth=3&fee=0.5", "solved_amount", "spending"),
        ("pmt=2000", "future_value", "left"),
    ],
)
def test_the_plan_carries_over(client, question, theirs, ours):
    said, result = opened(client, f"{PLAN}&{question}")
    here = abs(Decimal(client.get(f"/result.json?{PLAN}&{question}").json[theirs]))
    # The return is carried as an effective rate, to four decimals.
    assert abs(Decimal(result[ours]) / here - 1) < Decimal("0.0001")
    assert (Decimal(result["retire"]), "assuming that you are 35 years old." in said) == (65, True)


def test_it_keeps_an_age_and_says_what_it_assumes(client):
    query = PLAN.replace("real1=yes", "age=28&frequency=quarterly&pmt=3000&currency=EUR")
    said, result = opened(client, query)
    assert "assuming that money moves at each month’s end and spending follows prices." in said
    # 1,000 a month, in 30 years' time: 1,000 ÷ 1.025^30
    assert (Decimal(result["retire"]), result["saving"], result["spending"]) == (58, "1000.00", "476.74")
    assert result["currency"] == "EUR"


@pytest.mark.parametrize(
    "query",
    [
        "pv=500000&pmt=-3000&rate=4&years=30",
        f"{PLAN}&age=70",
        PLAN.replace("after1=30", "after1=3d"),
        PLAN.replace("rate=6", "rate=80"),
        f"{PLAN}&change2=yearly&after2=3&amount2=500",
    ],
)
def test_a_plan_that_would_not_carry_over_has_no_offer(client, query):
    reply = client.get(f"/?{query}")
    assert (reply.status_code, OFFER in reply.text) == (200, False)
