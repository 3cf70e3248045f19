from decimal import Decimal
from urllib.parse import urlsplit

import pytest

from ..support.reading import element, link_to

LIFE = "age=30&retire=65&savings=50000&saving=1000&spending=4000&rate=7&inflation=3"


def test_the_button_applies_every_cause_that_the_form_can_express(client):
    # 50,000 × (1 + i)^420 + 1,000 × ((1 + i)^420 − 1)/i, at i = 7%/12.
    html = client.get(f"/retire/explain?{LIFE}&other=2376362.19").text
    assert element(html, "cause") == "They keep the saving the same; in this plan it changes each year."
    query = urlsplit(link_to(html, "Work it out their way")).query
    assert client.get(f"/retire/result.json?{query}").json["at_retirement"] == "2376362.19"


def test_a_return_that_fits_as_a_months_is_said_to_be_one(client):
    theirs = f"{50_000 * 1.005**420 + 1000 * (1.005**420 - 1) / 0.005:.2f}"
    query = "age=30&retire=65&savings=50000&saving=1000&spending=4000&rate=0.5&inflation=0"
    html = client.get(f"/retire/explain?{query}&other={theirs}").text
    assert element(html, "cause") == "They take the return to be for a month; we take it to be for a year."
    their_query = urlsplit(link_to(html, "Work it out their way")).query
    assert client.get(f"/retire/result.json?{their_query}").json["at_retirement"] == theirs


@pytest.mark.parametrize("solve", ["lasts", "saving", "spending", "age"])
def test_each_link_opens_the_figure_listed(client, solve):
    """Our own solved amounts go up or down to the cent that works, where a tool's go to the nearest."""
    changes = "change1=income&amount1=1500&at1=70&change2=spend&amount2=30000&at2=50&leave=20000"
    found = client.get(f"/retire/explain.json?{LIFE}&{changes}&solve={solve}").json["conventions"]
    lines = [line for line in found if line["link"]]
    assert len(lines) > 3
    for line in lines:
        result = client.get(f"/retire/result.json?{urlsplit(line['link']).query}").json
        assert abs(Decimal(result[line["figure"]]) - Decimal(line["value"])) <= Decimal("0.01"), line


def test_the_age_at_which_a_yearly_tool_runs_out_is_found(client):
    pot, age = 500_000, 65
    while pot > 0:
        pot, age = pot * 1.05 - 36_000, age + 1
    query = f"age=65&retire=65&until=95&savings=500000&spending=3000&rate=5&inflation=3&other={age}"
    best = client.get(f"/retire/explain.json?{query}").json["matches"][0]
    assert (best["figure"], Decimal(best["value"]), best["sure"]) == ("runs_out_age", age, False)


@pytest.mark.parametrize("until", ["21y11m", "22"])
def test_an_age_counted_up_to_the_end_of_the_plan_is_no_figure(client, until):
    # It takes 16 months of 400 to pay 800 for the rest, and in whole years that is age 22.
    query = f"solve=age&age=20&until={until}&spending=1200&rate=0&inflation=0&change1=income&amount1=400"
    listed = client.get(f"/retire/explain.json?{query}").json["conventions"]
    ages = [Decimal(line["value"]) for line in listed if line["name"] != "A year more of spending"]
    assert max(ages) < 22


def test_exactly_enough_is_enough_under_any_timing(client):
    query = "solve=age&age=60&until=90&spending=1000&rate=0&inflation=0&change1=income&amount1=1000"
    listed = client.get(f"/retire/explain.json?{query}").json["conventions"]
    assert [line["name"] for line in listed if line["figure"] == "retire"] == []
    # With a little less income, the conventions do move the age.
    listed = client.get(f"/retire/explain.json?{query.replace('amount1=1000', 'amount1=600')}").json
    assert any(line["figure"] == "retire" for line in listed["conventions"])


@pytest.mark.parametrize(
    ("growth", "true"), [(0, "change an amount at most once a year"), (-2, "we lower it once a year")]
)
def test_a_saving_that_does_not_rise_is_not_said_to(client, growth, true):
    listed = client.get(f"/retire/explain.json?{LIFE}&growth={growth}").json["conventions"]
    said = " ".join(line["reason"] for line in listed)
    assert true in said
    assert "we raise" not in said
