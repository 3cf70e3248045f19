"""Changing the question never changes what was typed. The form is sent as a browser would send it."""

from itertools import permutations

import pytest

from app.calculators import CALCULATORS

from ..support.reading import element, form_of, text_of

QUESTIONS = {
    "/": ["fv", "pmt", "time", "rate", "pv"],
    "/loan": ["payment", "amount", "time", "rate", "balloon"],
    "/retire": ["lasts", "saving", "spending", "age"],
}
RETIREE = "age=42&retire=67&savings=80000&saving=900&spending=2500&rate=5.5&inflation=2.5"
NO_GROWTH = "age=50&until=80&rate=0&inflation=0"


class Visit:
    """One person's page, as they type and choose questions."""

    def __init__(self, client, link):
        self.client = client
        self.path = link.partition("?")[0]
        self.html = client.get(link).text

    def send(self, **values):
        self.html = self.client.get(self.path, query_string=self.boxes | values).text
        return self

    @property
    def boxes(self):
        return form_of(self.html)

    @property
    def headline(self):
        return text_of(element(self.html, "headline"))

    @property
    def answer(self):
        return text_of(element(self.html, "answer"))


@pytest.fixture
def visit(client):
    return lambda link: Visit(client, link)


@pytest.mark.parametrize(
    "link",
    [
        "/?pv=2500&pmt=250&rate=6.5&years=12",
        "/?pv=-10000&pmt=500&rate=5&years=8&at_zero=continue",
        "/?pv=12345&pmt=1234.5&rate=4.25&years=7&locale=de-DE&currency=EUR",
        "/?pv=900&pmt=50&rate=3&years=9&change1=once&after1=2&amount1=-700",
        "/?mode=periods&pv=1000&pmt=100&rate=0.7&periods=50",
        "/loan?amount=5000&rate=19.9&years=3",
        "/loan?amount=30000&rate=7.25&years=5&fees=300&change1=once&after1=2&amount1=1000",
        f"/retire?{RETIREE}",
        f"/retire?{RETIREE.replace('saving=900', 'saving=10&saving_as=percent&salary=60000')}",
    ],
)
def test_a_tour_of_the_questions_and_back_leaves_every_box_as_typed(visit, link):
    page = visit(link)
    first_headline = page.headline
    typed = {name: text for name, text in page.boxes.items() if text and name not in ("solve", "asked")}
    first, *others = QUESTIONS[page.path]
    for question in (*others, first):
        page.send(solve=question)
        assert {name: page.boxes[name] for name in typed} == typed, question
    assert page.headline == first_headline


def test_how_long_uses_the_persons_own_payment(visit):
    # With i = 0.07/12, 10,000 × (1 + i)^N + 300 × ((1 + i)^N − 1)/i is 196,665.39 at N = 240.
    # It first passes 500,000 at N = 378.
    page = visit("/").send(pmt="300")
    assert page.headline == "Future value $196,665.39"
    page.send(solve="pmt").send(fv="500,000")
    assert page.send(solve="time").headline.endswith("31 years 6 months")
    assert page.send(solve="fv").headline == "Future value $196,665.39"


@pytest.mark.parametrize(
    ("link", "question", "box", "filled"),
    [
        ("/?pv=10000&rate=7&years=10", "rate", "fv", "20,096.61"),
        ("/?pv=10000&rate=7&years=10&locale=de-DE", "pv", "fv", "20.096,61"),
        ("/?pv=1000&rate=21&years=1&compounding=annually&inflation=10&fv_real=yes", "pv", "fv", "1,100"),
        ("/?solve=pmt&pv=1000&fv=0&rate=0&months=3", "pv", "pmt", "333.33"),
        # The cube root of 2 is 1.259921.
        ("/?solve=rate&pv=1000&fv=2000&years=3&compounding=annually", "fv", "rate", "25.9921"),
        ("/?solve=time&pmt=100&fv=1400&rate=0", "fv", "years", "1 yr 2 mo"),
        # Ten weeks are 0.192307… years, and a shorter term would drop the tenth payment.
        ("/?solve=time&pmt=100&fv=1000&rate=0&frequency=weekly", "fv", "years", "0.1924"),
        # ln 2 / ln 1.07 is 10.2448.
        ("/?solve=time&pv=100&fv=200&rate=7&compounding=annually", "fv", "years", "10.24"),
        ("/?solve=amount1&fv=900&pv=200&rate=0&years=2&change1=once&after1=1", "fv", "amount1", "700"),
        ("/loan?amount=1000&rate=12&years=1", "amount", "payment", "88.85"),
        ("/loan?solve=amount&payment=100&rate=0&years=1", "payment", "amount", "1,200"),
        ("/loan?solve=rate&amount=1000&payment=1100&years=1&frequency=annually", "payment", "rate", "10"),
        ("/loan?solve=time&amount=1400&payment=100&rate=0", "payment", "years", "1 yr 2 mo"),
        ("/loan?solve=balloon&amount=2000&payment=100&rate=0&years=1", "payment", "balloon", "900"),
        # Twenty years of 1,000 a month take ten years of 2,000.
        (f"/retire?solve=saving&retire=60&spending=1000&{NO_GROWTH}", "lasts", "saving", "2,000"),
        (f"/retire?solve=spending&retire=60&saving=2000&{NO_GROWTH}", "lasts", "spending", "1,000"),
        (f"/retire?solve=age&saving=2000&spending=1000&{NO_GROWTH}", "lasts", "retire", "60"),
    ],
)
def test_a_box_that_appears_empty_gets_the_last_answer_as_it_was_shown(visit, link, question, box, filled):
    page = visit(link)
    assert page.boxes[box] == ""
    assert page.send(solve=question).boxes[box] == filled


def test_a_withdrawal_that_was_the_answer_stays_a_withdrawal(visit):
    page = visit("/?solve=pmt&pv=1200&fv=0&rate=0&years=1").send(solve="pv")
    assert (page.boxes["pmt_as"], page.boxes["pmt"]) == ("withdrawal", "100")


@pytest.mark.parametrize(
    ("link", "question"),
    [
        # 1,000 at 1% a month is 88.85 a month for a year, so the last payment is an ordinary one.
        ("/loan?solve=balloon&amount=1000&payment=88.85&rate=12&years=1", "payment"),
        ("/loan?solve=balloon&amount=2000&payment=100&rate=0&years=1", "time"),
    ],
)
def test_the_balloon_stays_empty_where_there_can_be_none(visit, link, question):
    page = visit(link).send(solve=question)
    assert page.boxes["balloon"] == ""
    assert "No answer" not in page.headline


def test_a_target_that_was_rounded_up_says_why_it_takes_one_more_payment(visit):
    # 100 × (1.01^8 − 1)/0.01 is 828.567056…
    page = visit("/?pmt=100&rate=12&months=8")
    assert page.headline == "Future value $828.57"
    assert page.send(solve="time").headline.endswith("9 months")
    assert "After 8 months the balance rounds to $828.57, but" in page.answer


@pytest.mark.parametrize("calculator", CALCULATORS, ids=lambda calculator: calculator.name)
def test_the_untouched_example_gives_way_to_the_new_questions_own(visit, calculator):
    for old, new in permutations(calculator.examples, 2):
        page = visit(f"{calculator.page}?{calculator.examples[old]}").send(solve=new)
        assert page.boxes == visit(f"{calculator.page}?{calculator.examples[new]}").boxes
        assert "This is an example" in page.answer


def test_the_new_example_keeps_the_currency_and_number_format(visit):
    page = visit("/?currency=EUR&locale=de-DE").send(solve="pv")
    assert (page.boxes["fv"], page.boxes["currency"], page.boxes["locale"]) == ("100.000", "EUR", "de-DE")


def test_an_example_that_has_been_touched_is_kept(visit):
    assert visit("/").send(years="21", solve="pmt").headline.endswith("$500.00")


def test_a_box_filled_in_before_the_form_is_sent_is_kept(visit):
    assert visit("/").send(solve="pmt", fv="77,000").boxes["fv"] == "77,000"


def test_a_link_is_never_rewritten_and_holds_nothing_for_its_unknown(answer, errors):
    assert "Enter a target amount" in errors("solve=pmt&pv=10000&pmt=500&rate=7&years=20")["fv"]
    link = "solve=pmt&fv=1200&rate=0&years=1"
    assert answer(f"{link}&pmt=300&asked=pmt&written=en-US+USD")["link"] == f"/?{link}"
