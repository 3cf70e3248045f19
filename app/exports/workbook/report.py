"""What makes a sheet fit to hand over: its link, its chart and its printed page."""

from ...finance.plan import Plan
from .formats import Book, Sheet, money_format

_LONGEST_LINK = 2079  # that a spreadsheet will follow
_PIXELS_A_LETTER, _CHART_HEIGHT = 7, 320
_LINES = (("#23806F", "solid"), ("#C9850F", "dash"), ("#4A6FC4", "round_dot"), ("#8A4FB0", "dash_dot"))


def write_link(sheet: Sheet, row: int, link: str, words: str) -> None:
    # XlsxWriter would escape the brackets of an IPv6 address.
    if len(link) <= _LONGEST_LINK and "[" not in link:
        sheet.write_url(row, 0, link, string=words)
    else:
        sheet.write_string(row, 0, link)


def add_chart(
    book: Book,
    sheet: Sheet,
    row: int,
    series: list[dict[str, object]],
    plan: Plan,
    width: int,
    axis: str = "",
) -> None:
    """`width` is in letters, as that of a column is."""
    chart = book.add_chart({"type": "scatter", "subtype": "straight"})
    for one, (colour, dash) in zip(series, _LINES, strict=False):
        chart.add_series(one | {"line": {"color": colour, "width": 2.25, "dash_type": dash}})
    chart.set_title({"none": True})
    chart.set_legend({"position": "top"})
    chart.set_x_axis(
        {
            "name": f"{(axis or plan.unit).capitalize()}s",
            "min": 0,
            "num_format": "General",
            "label_position": "low",
        }
    )
    grid = {"visible": True, "line": {"color": "#DFDFD8"}}
    chart.set_y_axis({"num_format": money_format(plan, places=0), "major_gridlines": grid})
    chart.set_size({"width": width * _PIXELS_A_LETTER, "height": _CHART_HEIGHT})
    sheet.insert_chart(row, 0, chart)


def fit_to_page(sheet: Sheet, *, pages_long: int = 0) -> None:
    """One page wide, and as long as it needs unless told."""
    sheet.fit_to_pages(1, pages_long)
    sheet.set_footer("&C&P of &N")
    sheet.hide_gridlines(2)
