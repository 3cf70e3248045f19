import re

import plotly.graph_objects as go
import pytest

from ..oracles.ledger import Ledger, cents
from ..support.reading import amount, element, figure_of, rows_of, text_of


def test_the_chart_is_the_tables_figures(page):
    html = page("pv=1000&pmt=100&rate=6&years=12&inflation=2&spread=1")
    figure, rows = figure_of(html), rows_of(element(html, "rows"))[1:-1]
    start, paid, interest, balance, real, low, high = go.Figure(figure).data
    assert set(start.y) == {1000}
    assert list(paid.y) == [1200 * year for year in range(13)]
    assert start.stackgroup == paid.stackgroup == interest.stackgroup == "all"
    assert list(balance.y[1:]) == [float(amount(row[4])) for row in rows]
    assert list(real.y[1:]) == [float(amount(row[5])) for row in rows]
    assert [round(sum(parts), 2) for parts in zip(start.y, paid.y, interest.y, strict=True)] == list(
        balance.y
    )
    assert low.y[-1] == float(cents(Ledger("pv=1000&pmt=100&rate=5&years=12").balance()))
    assert high.y[-1] == float(cents(Ledger("pv=1000&pmt=100&rate=7&years=12").balance()))


def test_the_servers_drawing_is_of_the_same_figure(page):
    html = page("pv=-500&pmt=100&rate=0&years=5&frequency=annually&change1=once&after1=2&amount1=900")
    figure = figure_of(html)
    (balance,), (low, high) = figure["data"], figure["layout"]["yaxis"]["range"]
    drawn = re.search(r'<polyline[^>]* points="([^"]+)"', element(html, "chart-plot"))[1].split()
    for point, x, y in zip(drawn, balance["x"], balance["y"], strict=True):
        assert list(map(int, point.split(","))) == pytest.approx(
            [x * 200, (high - y) / (high - low) * 1000], abs=0.51
        )
    assert "−$500" in text_of(element(html, "chart"))


def test_amounts_too_large_for_a_float_hover_as_text(page):
    html = page("pv=999999999999999.99&rate=5&years=40")
    assert figure_of(html)["data"][2]["text"][-1] in element(html, "headline")


@pytest.mark.parametrize(
    "term", ["years=1000&frequency=daily&schedule=period", "mode=periods&periods=100000"]
)
def test_the_chart_has_a_bounded_number_of_points(page, term):
    assert max(len(trace["x"]) for trace in figure_of(page(f"pmt=1&rate=0.001&{term}"))["data"]) <= 61
