import io
import re
from urllib.parse import parse_qsl, urlencode, urlsplit

import openpyxl
import pytest

from ..support.reading import element, figure_of, link_to, rows_of, text_of

A = "pv=1000&rate=10&years=2&compounding=annually"
B = "pv=1000&rate=20&years=2&compounding=annually"


@pytest.fixture
def compare(client):
    return lambda **slots: client.get(f"/compare?{urlencode(slots)}")


def row(html, label, table="outcomes"):
    return next(cells[1:] for cells in rows_of(element(html, table)) if cells[0] == label)


def test_inputs_that_differ_come_first_and_outcomes_show_their_difference(compare):
    html = compare(a=A, b=B).text
    assert row(html, "Future value") == ["$1,210.00", "$1,440.00 +$230.00"]
    assert rows_of(html)[:3] == [
        ["", "Plan A", "Plan B"],
        ["Interest rate", "10% a year", "20% a year"],
        ["", "Plan A", "Plan B"],
    ]
    assert "Starting amount $1,000" in text_of(element(html, "shared"))
    assert [trace["y"][-1] for trace in figure_of(html)["data"]] == [1210, 1440]


@pytest.mark.parametrize("other", [f"{B}&currency=EUR", "pv=1000&rate=20&periods=2&mode=periods"])
def test_unlike_plans_are_never_subtracted(compare, other):
    html = compare(a=A, b=other).text
    assert re.fullmatch(r"[$€]1,440.00", row(html, "Future value")[1])
    assert len(figure_of(html)["data"]) == 1
    assert "Plan B uses a different currency or way of counting time" in html


def test_a_plan_with_an_error_is_named_and_the_others_show(compare):
    reply = compare(a="pv=1&rate=lots&years=1", b=A, c=B)
    assert reply.status_code == 400
    assert "Plan A has a problem Interest rate has no digits in it" in text_of(reply.text)
    assert row(reply.text, "Future value") == ["$1,210.00", "$1,440.00 +$230.00"]


def test_a_slot_with_no_plan_or_two_is_an_error(client, compare):
    assert "holds no plan" in compare(a=A, b="junk").text
    assert "gives this plan twice" in client.get(f"/compare?{urlencode([('a', A), ('a', B)])}").text


def test_removing_closes_the_gap_and_four_is_the_most(compare):
    html = compare(a=A, b=B, c=A, d=B).text
    assert "Add a plan" not in html
    assert parse_qsl(urlsplit(link_to(html, "Remove Plan B")).query) == [("a", A), ("b", A), ("c", B)]


def test_saving_an_edit_replaces_only_that_plan(client):
    slots = urlencode({"edit": "a", "a": A, "b": B, "save": 1})
    saved = client.get(f"/compare/edit?pv=5k&rate=1&years=1&{slots}")
    assert parse_qsl(urlsplit(saved.location).query) == [("a", "pv=5000&rate=1&years=1"), ("b", B)]
    refused = client.get(f"/compare/edit?pv=5k&rate=&years=1&{slots}")
    assert refused.status_code == 400
    assert 'name="b"' in refused.text


def test_an_empty_comparison_offers_a_start(client):
    assert client.get(link_to(client.get("/compare").text, "Add a plan")).status_code == 200


def test_solved_terms_are_compared(compare):
    html = compare(a="solve=time&fv=1200&pmt=100&rate=0", b="solve=time&fv=1200&pmt=200&rate=0").text
    assert row(html, "Ends after") == ["1 year", "6 months −6 months"]


def test_when_a_plan_runs_out_is_not_called_its_length_of_time(compare):
    plan = "pv=1200&rate=0&years=5&at_zero=stop"
    html = compare(a=f"{plan}&pmt=-100", b=f"{plan}&pmt=-200").text
    assert row(html, "Ends after") == ["1 year", "6 months −6 months"]
    assert text_of(html).count("Length of time") == 1
    assert "Length of time 5 years" in text_of(html)


def test_a_repaid_loan_owes_nothing_and_repays_only_what_it_takes(compare):
    html = compare(
        a="solve=time&fv=0&pv=-250&pmt=100&rate=0&at_zero=stop",
        b="pv=-250&pmt=100&rate=0&at_zero=stop&months=3",
    ).text
    assert row(html, "Future value") == ["$0.00", "$0.00 same"]
    assert row(html, "Paid in") == ["$250.00", "$250.00 same"]


def test_todays_money_is_never_set_against_a_plan_without_inflation(compare):
    html = compare(a=A, b=f"{A}&inflation=10").text
    assert row(html, "In today’s money") == ["—", "$1,000.00"]


NAME = '=1+1 <b>"Zoë"</b>/..\r\n'


def test_a_name_stays_text_in_a_page_a_file_name_and_a_spreadsheet(client, compare):
    named, shown = f"{A}&{urlencode({'name': NAME})}", NAME.strip()
    for html in (client.get(f"/?{named}").text, compare(a=named, b=B).text):
        assert "<b>" not in html
        assert shown in text_of(html)
    assert "<b>" not in figure_of(compare(a=named, b=B).text)["data"][0]["name"]
    reply = client.get(f"/schedule.xlsx?{named}")
    assert reply.headers["Content-Disposition"] == (
        "attachment; filename=1-1-b-Zoe-b-future-value-schedule.xlsx; "
        "filename*=UTF-8''1-1-b-Zo%C3%AB-b-future-value-schedule.xlsx"
    )
    both = client.get(f"/compare.xlsx?{urlencode({'a': named, 'b': B})}")
    title = openpyxl.load_workbook(io.BytesIO(reply.data)).active["A1"]
    header = openpyxl.load_workbook(io.BytesIO(both.data)).active["B4"]
    assert [(cell.value, cell.data_type) for cell in (title, header)] == [(shown, "s")] * 2


def test_the_download_has_the_pages_figures_as_numbers(client):
    sheet = openpyxl.load_workbook(
        io.BytesIO(client.get(f"/compare.xlsx?{urlencode({'a': A, 'b': B})}").data)
    ).active
    assert ("Future value", 1210, 1440) in list(sheet.values)
    assert client.get("/compare.xlsx?a=rate%3Dx").status_code == 400


def test_a_payment_changed_on_the_first_day_is_the_one_compared(compare):
    html = compare(
        a="solve=pmt&fv=1200&rate=0&years=1", b="pmt=100&rate=0&years=1&change1=payment&after1=0&amount1=150"
    ).text
    assert row(html, "Regular payment") == ["$100.00", "$150.00 +$50.00"]
    assert row(html, "Change 1", "differences") == ["—", "Pay in $150 a month, from the start"]


MORTGAGE = "amount=300000&rate=6&years=30"
FREE_LOAN = "amount=12000&rate=0&years=1"
RETIREE = "age=50&retire=60&until=80&rate=0&inflation=0&volatility=0"


@pytest.mark.parametrize(
    ("prefix", "first", "second", "verdict"),
    [
        ("", A, A, "Plan B comes to the same as Plan A."),
        ("", A, B, "Compared with Plan A, Plan B ends $230 better off and has a rate of 20% instead of 10%."),
        (
            "",
            "solve=time&fv=1200&pmt=100&rate=0",
            "solve=time&fv=1200&pmt=200&rate=0",
            "Compared with Plan A, Plan B pays in $100 more a month and finishes 6 months sooner.",
        ),
        # Plan B pays in 12 × 150 and then 12 × 165, against 24 × 100.
        (
            "",
            "pmt=100&rate=0&years=2",
            "pmt=150&rate=0&years=2&growth=10",
            "Compared with Plan A, Plan B ends $1,380 better off and pays in $50 more a month at first.",
        ),
        # Plan A stops paying in after a year.
        (
            "",
            "pmt=100&rate=0&years=2&change1=payment&after1=1&amount1=0",
            "pmt=50&rate=0&years=2",
            "Compared with Plan A, Plan B pays in $50 less a month at first.",
        ),
        (
            "",
            "solve=pmt&pv=1200&fv=0&rate=0&years=1",
            "solve=pmt&pv=2400&fv=0&rate=0&years=1&frequency=quarterly",
            "Compared with Plan A, Plan B starts with $1,200 more and takes out $100 more a month.",
        ),
        # 1,000 at 10% a year costs 100 in one payment, or 100 + 52.38 in two of 576.19.
        (
            "/loan",
            "amount=1000&rate=10&years=2&frequency=annually",
            "amount=1000&rate=10&years=1&frequency=annually",
            "Plan B costs $52.38 less in all than Plan A, for $524 more a year at first.",
        ),
        (
            "/loan",
            FREE_LOAN,
            f"{FREE_LOAN}&change1=extra&amount1=1000",
            "Compared with Plan A, Plan B pays $1,000 more a month at first, overpays $6,000 more in all "
            "and ends 6 months sooner.",
        ),
        (
            "/loan",
            FREE_LOAN,
            f"{FREE_LOAN}&change1=once&after1=1m&amount1=3000",
            "Compared with Plan A, Plan B overpays $3,000 more in all and ends 3 months sooner.",
        ),
        # 120,000 pays for 120 months, and the next one cannot be paid.
        (
            "/retire",
            f"{RETIREE}&saving=1000&spending=1000",
            f"{RETIREE}&saving=2000&spending=1000",
            "Compared with Plan A, Plan B saves $1,000 more a month and lasts to the end instead of running "
            "out at 70 years 1 month.",
        ),
        (
            "/retire",
            f"{RETIREE}&saving=2000&spending=500",
            f"{RETIREE}&saving=2000&spending=2000",
            "Compared with Plan A, Plan B spends $1,500 more a month and runs out at 70 years 1 month.",
        ),
        (
            "/retire",
            f"{RETIREE}&saving=2000&spending=1000",
            f"{RETIREE.replace('80', '90')}&saving=2000&spending=1000&leave=500",
            "Compared with Plan A, Plan B plans for 10 years more, aims to leave $500 more and runs out at "
            "80 years 1 month.",
        ),
    ],
)
def test_a_comparison_opens_with_its_verdict(client, prefix, first, second, verdict):
    html = client.get(f"{prefix}/compare", query_string={"a": first, "b": second}).text
    assert text_of(element(html, "verdict")) == verdict


def test_retirements_are_compared_in_whole_units_but_for_a_solved_amount(client):
    # Ten years of saving pay for twenty of spending: 240 × 1,000.01 is 240,002.40.
    plan = f"{RETIREE}&solve=saving"
    query = {"a": f"{plan}&spending=1000.01", "b": f"{plan}&spending=1000.04"}
    html = client.get("/retire/compare", query_string=query).text
    assert row(html, "Needed, in today’s money") == ["$240,002", "$240,010 +$8"]
    assert row(html, "Monthly saving") == ["$2,000.02", "$2,000.08 +$0.06"]


def test_payments_at_different_frequencies_are_subtracted_as_amounts_a_month(client):
    # 829.75 × 26 ÷ 12 is 1,797.79.
    html = client.get(
        "/loan/compare", query_string={"a": MORTGAGE, "b": f"{MORTGAGE}&frequency=biweekly"}
    ).text
    assert row(html, "Payment at first") == ["$1,798.65 a month", "$829.75 a fortnight −$0.86 a month"]
    assert "Worked out" not in html


def test_a_loans_payment_includes_what_is_overpaid_with_it(client):
    plans = {"a": MORTGAGE, "b": f"{MORTGAGE}&change1=extra&amount1=250"}
    html = client.get("/loan/compare", query_string=plans).text
    assert row(html, "Payment at first") == ["$1,798.65", "$2,048.65 +$250.00"]


def test_two_plans_that_stop_at_zero_do_not_differ_in_that(compare):
    drawdown = "pv=1000&rate=0&years=1&at_zero=stop"
    assert "At zero" not in compare(a=f"{drawdown}&pmt=-50", b=f"{drawdown}&pmt=-500").text
    carrying_on = compare(a=f"{drawdown}&pmt=-500", b="pv=1000&rate=0&years=1&pmt=-500").text
    assert row(carrying_on, "At zero", "differences") == ["—", "Carry on"]
