"""What the page says, against the independent ledger."""

import re
from datetime import datetime
from fractions import Fraction
from urllib.parse import urlsplit

import pytest
from hypothesis import given

from app.calculators.loan import CALCULATOR

from ...oracles.loan import Loan, exact
from ...support.loans import MORTGAGE, OVERPAID, ledger_of, loans, plan_of
from ...support.programs import share_of_examples
from ...support.reading import amount, element, link_to, rows_of, text_of

MONEY = r"(?:[$£¥]|KWD\s?)[\d,]*\d(?:\.\d+)?"
LENGTH = r"\d[\d.,]* (?:year|yr|month|mo|week|wk|day|payment)s?\b(?: \d+ (?:month|mo|week|wk|day)s?\b)?"
DATE = r"\d+ [A-Z][a-z]+ \d{4}"
OVERPAYMENT = rf"(?:At the start|After ({LENGTH})(?: \({DATE}\))?) you overpay ({MONEY})(?:\.(?!\d)|, and)"
LAST_OVERPAYMENT = rf"overpayments? of ({MONEY}) is all"


def money(text):
    return Fraction(amount(text))


def payments_in(text, ledger):
    per_year = {"y": 1, "m": 12, "w": 52, "d": 365, "p": ledger.p}
    return round(ledger.p * sum(money(n) / per_year[unit] for n, unit in re.findall(r"([\d.,]+) (\w)", text)))


def day(text):
    return text and datetime.strptime(text, "%d %B %Y").date()


def found(pattern, text):
    match = re.search(pattern, text)
    assert match, (pattern, text)
    return match.groups()


def check_answer(html, ledger):
    figures, text = ledger.figures, text_of(element(html, "answer"))
    (figure,) = found('class="figure[^>]*>([^<]*)', html)
    if ledger.solve == "time":
        assert payments_in(figure, ledger) == figures["payments"]
    elif ledger.solve == "rate":
        assert abs(money(figure) - 100 * exact(ledger.rate)) <= Fraction("0.00005")
    else:
        assert money(figure) == (figures | {"balloon": ledger.balloon})[ledger.solve]
    borrowed, interest, after, on, last = found(
        rf"Borrowing ({MONEY}).* you pay ({MONEY}) in interest and clear the loan after ({LENGTH})"
        rf"(?:, on ({DATE}))?(?:, with a last payment of ({MONEY}))?\.",
        text,
    )
    assert (money(borrowed), money(interest)) == (ledger.amount, ledger.interest)
    assert (payments_in(after, ledger), day(on)) == (len(ledger.rows), ledger.rows[-1].date)
    assert money(last or found(rf"Last payment ({MONEY})", text_of(html))[0]) == figures["last_payment"]
    assert money(*found(rf"Total paid: ({MONEY})", text)) == figures["total_paid"]


def check_saving(text, ledger):
    saved, sooner = ledger.figures["interest_saved"], ledger.figures["payments_saved"]
    if saved is None:
        assert not re.search(r"[Oo]verpaying (clears|saves|costs|lowers)", text)
    elif saved < 0:
        assert money(*found(rf"overpaying costs ({MONEY})", text)) == -saved
    elif "Overpaying lowers" in text:
        payment, time, interest = found(
            rf"lowers the payment (?:after interest only )?(?:step by step )?to ({MONEY})"
            rf"(?:, clears the loan ({LENGTH}) sooner)? "
            rf"and saves ({MONEY})",
            text,
        )
        assert money(payment) == ledger.rows[-2].regular < ledger.figures["payment"]
        assert (payments_in(time or "", ledger), money(interest)) == (max(sooner, 0), saved)
    elif sooner > 0:
        time, interest = found(rf"clears the loan ({LENGTH}) sooner(?: and saves ({MONEY}))?", text)
        assert (payments_in(time, ledger), money(interest or "0")) == (sooner, saved)
    else:
        (interest,) = found(rf"saves (?:({MONEY}) in|no) interest, and the loan ends no sooner", text)
        assert money(interest or "0") == saved


def check_outlay(text, ledger):
    """What is said to be paid in all is paid then, and stays so unless it is said to be at first."""
    pattern = rf"(?:After ({LENGTH})(?: \({DATE}\))? you|You) pay ({MONEY}) a [\w-]+ in all(, at first)?"
    for after, paid, at_first in re.findall(pattern, text):
        rows = ledger.rows[payments_in(after, ledger) : -1]
        assert rows[0].regular < money(paid) <= rows[0].regular + rows[0].overpayment
        assert at_first or {row.regular for row in rows} == {rows[0].regular}


def check_rates(text, ledger):
    """Each new rate is told of, with the payment on either side."""
    since = rf"(?:From the start|After ({LENGTH})(?: \(({DATE})\))?)"
    payment = rf"(?:, and the payment (?:stays at|goes from) ({MONEY})(?: to ({MONEY}))?)?"
    told = {
        payments_in(after, ledger): (day(on) or None, money(rate) / 100, before, later or before)
        for after, on, rate, before, later in re.findall(rf"{since} the rate is ([\d.]+)%{payment}", text)
    }
    rows = [ledger.agreed[0], *ledger.rows]
    assert set(told) == {k for k in range(len(ledger.rows)) if rows[k].rate != rows[k + 1].rate}
    for k, (on, rate, before, later) in told.items():
        assert (on, rate) == (rows[k].date if k else None, rows[k + 1].rate)
        if k + 1 < len(ledger.rows):
            assert (money(before), money(later)) == (rows[k].regular, rows[k + 1].regular)


def check_overpayments(text, ledger):
    for after, paid in re.findall(OVERPAYMENT, text):
        k = payments_in(after, ledger)
        early = ledger.overpayment(ledger.changes, 0)
        assert money(paid) <= (ledger.rows[k - 1].overpayment - early * (k == 1) if k else early)
    for paid in re.findall(LAST_OVERPAYMENT, text):
        early = ledger.overpayment(ledger.changes, 0) * (len(ledger.rows) == 1)
        assert money(paid) == ledger.rows[-1].overpayment - early > 0


def check_counts(text, notes, ledger):
    """A change is either counted in the sentence, or said to do nothing."""
    made = re.search(rf"with (?:(\d+) changes? on the way|({MONEY}) a [\w -]+ on top)", text)
    idle = [note for note in notes if "does nothing" in note]
    assert int((made[1] or 1) if made else 0) + len(idle) == len(ledger.changes)
    if made and made[2]:
        assert {row.overpayment for row in ledger.rows[:-1]} == {money(made[2])}
    assert bool(made) == any(row.overpayment or row.rate != exact(ledger.rate) for row in ledger.rows)


def check_page(page, answer, plan):
    ledger, html, notes = ledger_of(plan), page(plan), answer(plan)["notes"]
    text = text_of(html)
    check_answer(html, ledger)
    check_saving(text, ledger)
    check_outlay(text, ledger)
    check_rates(text, ledger)
    check_overpayments(text, ledger)
    check_counts(text, notes, ledger)
    assert [note for note in notes if " ".join(note.split()) not in text] == []
    aprs = dict(zip(("US", "UK and EU"), ledger.aprs, strict=True))
    shown_aprs = dict(re.findall(r"APR, (US|UK and EU) method ([\d.]+)%", text))
    if all(apr is not None and apr < 10**12 for apr in aprs.values()):
        has_fees = ledger.figures["total_paid"] > ledger.amount + ledger.interest
        assert len(shown_aprs) == (2 if has_fees or "start" in plan else 1)
        for label, shown in shown_aprs.items():
            assert abs(money(shown) - exact(aprs[label])) <= Fraction("0.005")
    totals = next(row for row in rows_of(element(html, "rows")) if row[0].startswith("Total"))
    assert money(totals[-3]) == ledger.interest
    assert money(totals[-2]) == ledger.debt


@given(loans())
def test_every_sentence_has_the_ledgers_figures(page, answer, plan):
    check_page(page, answer, plan)


@pytest.mark.parametrize(
    "query",
    [
        OVERPAID,
        *CALCULATOR.scenarios.values(),
        f"{OVERPAID}&change3=rate&after3=5&amount3=8&change4=rate&amount4=5&start=2027-01-31",
        "amount=24000&rate=7.4&years=5&change1=extra&amount1=100&overpay=lower",
        "amount=24000&rate=7.4&years=5&change1=once&after1=1&amount1=5000&overpay=lower",
        "amount=1200&rate=0&years=1&repay=principal",
        "amount=1000&rate=12&years=1&change1=once&amount1=950",
        "amount=1000&rate=12&years=1&change1=once&amount1=950&change2=extra&amount2=100",
        "amount=1000&rate=12&years=1&change1=once&amount1=500&change2=once&after2=1m&amount2=450",
    ],
)
def test_the_sentences_of_chosen_loans(page, answer, query):
    check_page(page, answer, plan_of(query))


@pytest.mark.parametrize(
    ("changes", "note"),
    [
        ("once&after1=31&amount1=500", "overpayment after 31 years does nothing: the loan ends first"),
        (
            "once&after1=30&amount1=500",
            "overpayment after 30 years does nothing: the last payment clears the loan without it",
        ),
        ("rate&after1=30&amount1=9", "rate change after 30 years does nothing: the loan ends first"),
        ("rate&after1=2&amount1=6.5", "rate change after 2 years does nothing: that is already the rate"),
        ("extra&amount1=0", "overpayment at the start does nothing: its amount is 0"),
        (
            "rate&after1=2&amount1=9&change2=rate&after2=2&amount2=6.5",
            "rate change after 2 years does nothing: another change replaces it before the next payment",
        ),
    ],
)
def test_a_change_that_does_nothing_says_why(answer, changes, note):
    result = answer(f"{MORTGAGE}&change1={changes}")
    assert f"The {note}." in result["notes"]
    assert Fraction(result["interest"]) == Loan(plan_of(MORTGAGE)).interest


def test_equal_principal_without_interest_is_not_said_to_fall(page):
    text = text_of(element(page("amount=1200&rate=0&years=1&repay=principal"), "answer"))
    assert "paying $100 at first, in equal parts of the principal plus interest, you pay $0.00" in text


def test_overpayments_that_are_cut_together_are_told_as_paid(page):
    twice = "change1=once&after1=6m&amount1=400&change2=once&after2=6m&amount2=300"
    text = text_of(element(page(f"amount=1200&rate=0&years=1&{twice}"), "chart"))
    assert text.count("After 6 months an overpayment of $600.00 is all that it takes") == 1
    assert re.findall(LAST_OVERPAYMENT, text) == ["$600.00"]
    assert "you overpay" not in text


def test_a_one_off_overpayment_is_told_with_its_time_and_amount(page):
    html = page(f"{MORTGAGE}&change1=once&after1=3&amount1=10000")
    told = {(time, money(paid)) for time, paid in re.findall(OVERPAYMENT, text_of(html))}
    assert told == {("3 years", 10_000)}


def test_an_overpayment_is_stopped_only_once(page):
    stops = "change2=extra&after2=1&amount2=0&change3=extra&after3=2&amount3=0"
    text = text_of(page(f"{MORTGAGE}&change1=extra&amount1=250&{stops}"))
    assert "After 1 year you stop the regular overpayment." in text
    assert "The overpayment after 2 years does nothing" in text


@pytest.mark.parametrize(
    ("place", "first"), [("", "US"), ("&currency=GBP", "UK and EU"), ("&locale=de-DE", "UK and EU")]
)
def test_the_apr_that_fits_the_place_leads_and_is_called_an_estimate(page, place, first):
    text = text_of(element(page(MORTGAGE + place), "chart"))
    assert found(r"APR, (.*?) method \S+ an estimate, not a disclosure", text) == (first,)


@given(loans())
@share_of_examples(1 / 2)
def test_each_what_if_row_is_the_loan_behind_its_link(page, answer, plan):
    ours, table = ledger_of(plan), element(page(plan), "what-if")
    for name, figure, time, difference in rows_of(table)[1:]:
        query = urlsplit(link_to(table, name)).query
        theirs = Loan(plan_of(query))
        assert Fraction(answer(query)["interest"]) == theirs.interest
        assert payments_in(time, theirs) == len(theirs.rows)
        assert (0 if difference == "same" else money(difference)) == theirs.interest - ours.interest
        shown = {
            "amount": theirs.amount,
            "balloon": theirs.figures["last_payment"],
            "rate": 100 * exact(theirs.rate),
        }
        if ours.solve in shown:
            assert abs(money(figure) - shown[ours.solve]) <= Fraction("0.00005")
        elif not theirs.changes and len(theirs.rows) > 1:
            assert money(figure) == theirs.figures["payment"]


def test_each_what_if_row_changes_what_its_name_says(page):
    table, halves = element(page(MORTGAGE), "what-if"), "amount=320000&payment=1011.31&rate=6.5"
    assert {row[0]: link_to(table, row[0]).removeprefix("/loan?") for row in rows_of(table)[1:]} == {
        "Overpay $200 a month": f"{MORTGAGE}&change1=extra&after1=0&amount1=200",
        "Overpay $10,000 after a year": f"{MORTGAGE}&change1=once&after1=1&amount1=10000",
        "8.5% after 5 years": f"{MORTGAGE}&change1=rate&after1=5&amount1=8.5",
        "Half the payment every two weeks": f"solve=time&{halves}&frequency=biweekly",
        "Over 25 years": "amount=320000&rate=6.5&years=25",
        "At 5.5%": "amount=320000&rate=5.5&years=30",
        "At 7.5%": "amount=320000&rate=7.5&years=30",
    }


def test_two_offers_are_compared_by_total_cost_and_apr(client):
    offers = {"a": MORTGAGE, "b": "amount=320000&rate=6.25&years=30&fees=9000"}
    rows = {row[0]: row[1:] for row in rows_of(client.get("/loan/compare", query_string=offers).text) if row}
    a, b = (Loan(plan_of(query)) for query in offers.values())
    costs = [
        money(cost) for cost in re.findall(f"−?{MONEY}", " ".join(rows["Total cost: interest and fees"]))
    ]
    assert costs == [a.interest, b.interest + 9000, b.interest + 9000 - a.interest]
    for place, label in enumerate(("APR, US method", "APR, UK and EU method")):
        shown = [amount(cell.split("%")[0]) for cell in rows[label]]
        assert shown == [round(loan.aprs[place], 2) for loan in (a, b)]
    assert rows["Interest rate"] == ["6.5% a year", "6.25% a year"]


def test_a_comparison_says_that_an_apr_leaves_out_overpayments(client):
    page = client.get("/loan/compare", query_string={"a": MORTGAGE, "b": OVERPAID}).text
    assert ["APR, US method", "6.5%", "6.5% without overpayments"] in rows_of(page)


def test_a_regular_overpayment_is_dated_by_the_first_payment_that_carries_it(client):
    query = "amount=1200&rate=0&years=1&start=2027-01-15&change1=extra&after1=6/2027&amount1=50"
    text = text_of(client.get(f"/loan?{query}").text)
    assert "From 15 June 2027 you pay $150.00 a month" in text
    assert "15 May 2027" not in text
