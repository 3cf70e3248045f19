import pytest

from ...support.examples import RETIRE, RUNS_OUT, SIMPLE
from ...support.reading import element, figure_of, link_to, rows_of, text_of


@pytest.mark.parametrize(
    ("query", "words"),
    [
        (RETIRE, "Pay in each month, at first $1,232.05"),
        (RETIRE, "(age 65) you have $1,237,614.46, which is $590,023.64 in today’s money."),
        (
            f"{SIMPLE}&change1=once&after1=1&amount1=50",
            "After 1 year (March 2028) you have $1,200.00. Then you pay in $50.",
        ),
        (f"{SIMPLE}&change1=stop&after1=1", "Without the change $3,600.00 +$2,400.00"),
        (
            f"{SIMPLE}&change1=once&after1=4&amount1=5",
            "The change after 4 years (March 2031) comes after the end",
        ),
        (f"{SIMPLE}&change1=once&after1=1&amount1=5&real1=yes", "until you enter an inflation rate"),
        (
            f"{SIMPLE}&change1=payment-out&after1=2&solve=amount1&fv=0",
            "Take out each month after 2 years (March 2029) $200.00",
        ),
        (f"{SIMPLE}&change1=once&after1=1&amount1=-600", "Taken out $600.00"),
        (
            f"{SIMPLE}&pv=-3600&change1=once&after1=1&amount1=1200&at_zero=stop",
            "Without the change 3 years +1 year",
        ),
        (f"{SIMPLE}&pv=-250&at_zero=stop", "is paid off after 3 months (June 2027)"),
        (
            "pv=250&pmt=-100&rate=0&years=1&at_zero=stop",
            "Over the full 1 year, $950.00 more was due to be taken out.",
        ),
        ("pv=300&pmt=-100&rate=0&months=3&at_zero=stop", "the money is used up after 3 months"),
        ("pv=-250000&pmt=1739.29&rate=6.25&years=30&at_zero=stop", "paid off after 22 years 2 months"),
    ],
)
def test_the_page_tells_the_story_of_its_changes(page, query, words):
    assert words in text_of(page(query))


def test_changes_are_marked_in_the_schedule_and_keep_their_corners_on_the_chart(page):
    html = page("pmt=100&rate=0&years=300&age=20&change1=once&after1=7.5&amount1=-5000")
    header, *rows = rows_of(element(html, "rows"))
    assert header[2:4] == ["Paid in", "Taken out"]
    assert rows[7][:4] == ["8 age 28 Taken out once", "$8,400.00", "$1,200.00", "−$5,000.00"]
    figure = figure_of(html)
    (balance,), (label,) = figure["data"], figure["layout"]["annotations"]
    assert [y for x, y in zip(balance["x"], balance["y"], strict=True) if x == 27.5] == [9000, 4000]
    assert (label["x"], label["text"]) == (27.5, "Taken out once")


def test_a_stopped_plan_ends_at_zero_everywhere(client, page):
    html = page(f"{RUNS_OUT}&at_zero=stop")
    assert rows_of(element(html, "rows"))[-2][::4] == ["12 Money runs out", "$0.00"]
    (balance,) = figure_of(html)["data"]
    assert (balance["x"][-1], balance["y"][-1], min(balance["y"])) == (11.75, 0, 0)
    assert client.get(f"/schedule.csv?{RUNS_OUT}&at_zero=stop").text.strip().endswith(",0.00,0.00")
    lasting = client.get(link_to(html, "Make it last")).text
    assert "nothing left after 30 years" in text_of(element(lasting, "answer"))


def test_the_form_stops_at_zero_unless_a_link_depends_on_carrying_on(client, page):
    assert '"stop" selected' in element(page(""), "at_zero")
    released = page(RUNS_OUT)
    assert "you will owe $1,440,730.45" in released
    assert '"continue" selected' in element(released, "at_zero")
    stopped = client.get(link_to(released, "Stop at zero")).text
    assert "the money runs out after 11 years 9 months" in stopped
    assert link_to(stopped, "Carry on past zero") == f"/?{RUNS_OUT}"


def test_a_bad_row_keeps_everything_typed(client):
    html = client.get("/?rate=1&years=9&change2=once-out&after2=soon&amount2=1.5k&real2=yes").text
    for kept in ('value="soon"', 'value="1.5k"', '"once-out" selected', 'name="real2" value="yes" checked'):
        assert kept in element(html, "change-2")
    assert "length of time" in element(html, "after2-error")


DATED = "pmt=100&rate=0&years=30&age=60&start=2030-06&change1=stop"


@pytest.mark.parametrize(
    ("typed", "months"),
    [
        ("after1=now", 0),
        ("after1=NOW", 0),
        ("after1=&written=en-US+USD", 0),
        ("after1=age 65", 60),
        ("after1=at 62½", 30),
        ("after1=65", 360),
        ("after1=June 2035", 60),
        ("after1=2031-01", 7),
        ("after1=15 Jan 2031", 7),
        ("after1=März 2031&locale=de-DE", 9),
    ],
)
def test_a_changes_time_may_be_now_an_age_or_a_month(answer, typed, months):
    result = answer(f"{DATED}&{typed}")
    assert (result["payments"], result["future_value"]) == (months, f"{100 * months}.00")
    assert answer(result["link"].partition("?")[2])["payments"] == months


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("after1=", "Enter when change 1 happens"),
        ("after1=age 65", "is an age, so enter your age now"),
        ("after1=June 2035", "is a month, so enter the start date"),
        ("after1=age 59&age=60", "must not be before your age now"),
        ("after1=May 2030&start=2030-06", "must not be before the start, which is June 2030"),
    ],
)
def test_a_changes_time_needs_something_to_count_from(errors, typed, message):
    assert message in errors(f"rate=0&years=9&change1=once&amount1=5&{typed}")["after1"]
