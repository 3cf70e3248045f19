from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from .test_chart import taken_over

NAMES = ["%{y} and %{x:.2f}", "%{meta} %{0} 5%", "<b>A</b> &amp; &#37;{y}", "<extra>$& %%{{y}}</extra>"]


def hover(page):
    area = taken_over(page).locator(".nsewdrag")
    area.scroll_into_view_if_needed()
    box = area.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    return page.locator(".hoverlayer")


# Rupees hover as text, and dollars through Plotly's own number format.
@pytest.mark.parametrize(("currency", "money"), [("USD", "$100.00"), ("INR", "₹100.00")])
def test_a_plans_name_hovers_as_it_was_typed(visit, currency, money):
    plans = [
        urlencode({"pv": 100, "rate": 0, "years": 10, "currency": currency, "name": name}) for name in NAMES
    ]
    page = visit(f"/compare?{urlencode(dict(zip('abcd', plans, strict=True)))}", plotly=True)
    expect(hover(page).locator(".legendtext")).to_have_text([f"{name} : {money}" for name in NAMES])


def test_swiss_french_hovers_with_a_point_in_money_and_a_comma_in_time(visit):
    page = visit("/?pv=1234.5&rate=0&years=10.5&currency=CHF&locale=fr-CH", plotly=True)
    box = taken_over(page).locator(".nsewdrag").bounding_box()
    page.mouse.move(box["x"] + box["width"] - 2, box["y"] + box["height"] / 2)
    expect(page.locator(".hoverlayer")).to_contain_text("1'234.50 CHF")
    expect(page.locator(".hoverlayer")).to_contain_text("Year 10,5")
