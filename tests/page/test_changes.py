import pytest

from ..support.examples import RETIRE, RUNS_OUT, SIMPLE
from ..support.reading import element, figure_of, link_to, rows_of, text_of


@pytest.mark.parametrize(
    ("query", "words"),
    [
        (RETIRE, "Save each month until 65 $1,232.05"),
        (RETIRE, "At 65 you have $1,237,614, which is $590,024 in today’s money."),
        (
            f"{SIMPLE}&change1=once&after1=1&amount1=50",
            "After 1 year (March 2028) you have $1,200. Then you add $50.",
        ),
        (f"{SIMPLE}&change1=stop&after1=1", "you would end with $3,600.00, so you end $2,400.00 worse off"),
        (f"{SIMPLE}&change1=once&after1=4&amount1=5", "The change after 4 years comes after the end"),
        (f"{SIMPLE}&change1=once&after1=1&amount1=5&real1=yes", "until you enter an inflation rate"),
        (
            f"{SIMPLE}&change1=payment-out&after1=2&solve=amount1&fv=0",
            "Withdraw each month after 2 years $200.00",
        ),
        (f"{SIMPLE}&change1=once&after1=1&amount1=-600", "Withdrawn $600.00"),
        (
            f"{SIMPLE}&pv=-3600&change1=once&after1=1&amount1=1200&at_zero=stop",
            "the debt is cleared 1 year sooner",
        ),
        (f"{SIMPLE}&pv=-250&at_zero=stop", "It is paid off in June 2027"),
        (
            "pv=250&pmt=-100&rate=0&years=1&at_zero=stop",
            "so $950.00 of the planned withdrawals cannot be paid",
        ),
        ("pv=300&pmt=-100&rate=0&months=3&at_zero=stop", "Your money lasts 3 months"),
        ("pv=-250000&pmt=1739.29&rate=6.25&years=30&at_zero=stop", "Paid off after 22 years 2 months"),
    ],
)
def test_the_answer_tells_the_story_of_its_changes(page, query, words):
    assert words in text_of(element(page(query), "answer"))


def test_changes_are_marked_in_the_schedule_and_keep_their_corners_on_the_chart(page):
    html = page("pmt=100&rate=0&years=300&age=20&change1=once&after1=7.5&amount1=-5000")
    header, *rows = rows_of(element(html, "rows"))
    assert header[2:4] == ["Paid in", "Withdrawn"]
    assert rows[7][:4] == ["8 age 28 One-off out", "$8,400.00", "$1,200.00", "−$5,000.00"]
    figure = figure_of(html)
    (balance,), (label,) = figure["data"], figure["layout"]["annotations"]
    assert [y for x, y in zip(balance["x"], balance["y"], strict=True) if x == 27.5] == [9000, 4000]
    assert (label["x"], label["text"]) == (27.5, "One-off out")


def test_a_stopped_plan_ends_at_zero_everywhere(client, page):
    html = page(f"{RUNS_OUT}&at_zero=stop")
    assert rows_of(element(html, "rows"))[-2][::4] == ["12 Money runs out", "$0.00"]
    (balance,) = figure_of(html)["data"]
    assert (balance["x"][-1], balance["y"][-1], min(balance["y"])) == (11.75, 0, 0)
    assert client.get(f"/schedule.csv?{RUNS_OUT}&at_zero=stop").text.strip().endswith(",0.00,0.00")
    lasting = client.get(link_to(html, "Make it last")).text
    assert "the money lasts 30 years" in text_of(element(lasting, "answer"))


def test_the_form_stops_at_zero_unless_a_link_depends_on_carrying_on(client, page):
    assert '"stop" selected' in element(page(""), "at_zero")
    released = page(RUNS_OUT)
    assert "$1,440,730.45 short" in released
    assert '"continue" selected' in element(released, "at_zero")
    stopped = client.get(link_to(released, "Stop at zero")).text
    assert "the money is used up" in stopped
    assert link_to(stopped, "Carry on past zero") == f"/?{RUNS_OUT}"


def test_a_bad_row_keeps_everything_typed(client):
    html = client.get("/?rate=1&years=9&change2=once-out&after2=soon&amount2=1.5k&real2=yes").text
    for kept in ('value="soon"', 'value="1.5k"', '"once-out" selected', 'name="real2" value="yes" checked'):
        assert kept in element(html, "change-2")
    assert "length of time" in element(html, "after2-error")
