"""The page's keys, pressed in order on a model of the BA II Plus."""

import re
from decimal import Decimal
from itertools import product

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from ...oracles.ledger import wide
from ...support.plans import questions
from ...support.reading import element, text_of

REGISTERS = ("N", "I/Y", "PV", "PMT", "FV")
SECOND_FUNCTIONS = ("FORMAT", "P/Y", "BGN", "SET", "QUIT", "CLR TVM")


class BA2Plus:
    """It starts as someone else left it."""

    def __init__(self, timing):
        self.values = dict.fromkeys((*REGISTERS, "P/Y", "C/Y"), Decimal(7))
        self.decimals = 7
        self.timing, self.screen, self.entry, self.last, self.computed = timing, None, None, None, None

    def press(self, key):
        assert (self.last == "2ND") == (key in SECOND_FUNCTIONS), key
        if re.fullmatch(r"[\d.]+", key):
            assert sum(map(str.isdigit, key)) <= 10, key
            self.entry = Decimal(key)
        elif key == "+/−":
            self.entry = -self.entry
        elif key in ("FORMAT", "P/Y", "BGN", "QUIT"):
            self.screen = None if key == "QUIT" else key
        elif (self.screen, key) == ("FORMAT", "ENTER"):
            self.decimals = int(self.entry)
        elif (self.screen, key) == ("P/Y", "↓"):
            self.screen = "C/Y"
        elif self.screen in ("P/Y", "C/Y") and key == "ENTER":
            # Setting P/Y sets C/Y too.
            self.values |= {self.screen: self.entry, "C/Y": self.entry}
        elif (self.screen, key) == ("BGN", "SET"):
            self.timing = "END" if self.timing == "BGN" else "BGN"
        elif not self.screen and key == "CLR TVM":
            self.values |= dict.fromkeys(REGISTERS, Decimal(0))
        elif not self.screen and key in REGISTERS and self.last == "CPT":
            self.computed = key
        elif not self.screen and key in REGISTERS:
            self.values[key] = self.entry
        else:
            assert key in ("2ND", "CPT"), key
        self.last = key

    @wide
    def imbalance(self, changed):
        """The guidebook's equation, which is zero at the value that CPT finds."""
        n, rate, pv, pmt, fv, per_year, times = (self.values | changed).values()
        i = (1 + rate / 100 / times) ** (times / per_year) - 1
        annuity = ((1 + i) ** n - 1) / i * (1 + i * (self.timing == "BGN")) if i else n
        return pv * (1 + i) ** n + pmt * annuity + fv


def after_pressing(html, timing):
    """The calculator, and the display that the page states."""
    calculator = BA2Plus(timing)
    for line in element(html, "keys").split("<li>")[1:]:
        keys = re.findall("<kbd>(.*?)</kbd>", line)
        for key in keys:
            calculator.press(key)
        if found := re.search(rf"If it shows {calculator.timing}, press (\w+) (\w+)", line):
            for key in found.groups():
                calculator.press(key)
    display = re.search(r"It shows (?:about )?(-?[\d.]*\d)", line)[1]
    whole, _, decimals = display.lstrip("-").partition(".")
    assert len(decimals) == min(calculator.decimals, 10 - len(whole))
    return calculator, Decimal(display)


def check_keys(html, timing):
    calculator, display = after_pressing(html, timing)
    key, imbalance = calculator.computed, calculator.imbalance
    half = Decimal("0.51").scaleb(display.as_tuple().exponent)
    # Where the page says that entries are rounded to ten digits, that much imbalance is to be expected.
    slack = sum(
        abs(imbalance({key: display, name: nudged(calculator.values[name])}) - imbalance({key: display}))
        for name in {*REGISTERS} - {key}
        if "It shows about" in html
    )
    below, above = (imbalance({key: display + step}) for step in (-half, half))
    assert below * above <= 0 or min(abs(below), abs(above)) < slack
    return key, display


def nudged(entry):
    return entry + Decimal(5).scaleb(max(entry.adjusted(), 0) - 10)


@given(questions(), st.sampled_from(["END", "BGN"]))
def test_the_keys_give_the_display_that_the_page_states(client, query, timing):
    html = client.get(f"/?{query}").text
    assume('id="keys"' in html)
    check_keys(html, timing)


def test_the_display_has_ten_digits_at_most(page):
    # 1,234,567,891 × 1.07 is 1,320,987,643.37.
    html = page("pv=1234567891&rate=7&years=1&compounding=annually")
    assert check_keys(html, "END") == ("FV", 1320987643)


# By hand, at 10% a year: 1,000 × 1.21 + 100 × 2.1 is 1,420, and with 100 × 2.31 it is 1,441.
@pytest.mark.parametrize(("timing", "fv"), [("end", 1420), ("begin", 1441)])
def test_each_question_ends_on_its_own_key(page, timing, fv):
    plan = f"pv=1000&pmt=100&fv={fv}&rate=10&years=2&compounding=annually&frequency=annually&timing={timing}"
    ends = {
        "fv": ("FV", fv),
        "pv": ("PV", -1000),
        "pmt": ("PMT", -100),
        "rate": ("I/Y", 10),
        "time": ("N", 2),
    }
    for solve, left_on in product(ends, ["END", "BGN"]):
        assert check_keys(page(f"{plan}&solve={solve}"), left_on) == ends[solve]


@pytest.mark.parametrize(
    ("query", "display", "headline"),
    [
        ("solve=time&fv=20000&pv=10000&rate=7", "119.1715", "9.93 years"),
        ("solve=time&fv=1250&pmt=100&rate=0", "12.5", "1 year 1 month"),
        ("solve=rate&fv=2&pv=1&years=10&compounding=continuous", "7.1773", "6.9315%"),
        ("solve=rate&fv=105&pv=100&mode=periods&periods=1&fee=1&tax=25", "5", "8%"),
    ],
)
def test_the_keys_end_on_the_headline(page, query, display, headline):
    html = page(query)
    assert check_keys(html, "END")[1] == Decimal(display)
    assert text_of(element(html, "keys")).endswith(f"that is {headline}.")
    assert text_of(element(html, "headline")).endswith(headline)
