"""Refusals, typed dates and a change of question."""

import re
from fractions import Fraction

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from ...oracles.ledger import decimal
from ...oracles.loan import PLACES
from ...support.loans import loans, plan_of
from ...support.reading import amount, text_of

SMALL = "amount=1000&rate=5"
YEAR = f"{SMALL}&years=1"


@pytest.mark.parametrize(
    ("query", "field", "words"),
    [
        ("rate=5&years=1", "amount", "Enter the amount borrowed"),
        ("amount=0.004&rate=5&years=1", "amount", "$0.01 or more"),
        ("amount=1000&rate=-1&years=1", "rate", "0"),
        ("amount=1000&rate=10001&years=1", "rate", "10,000"),
        (SMALL, "years", "Enter the number of years"),
        (f"{SMALL}&months=0.4", "months", "at least one month"),
        (f"{YEAR}&payments=12", "payments", "not both"),
        (f"{SMALL}&years=116&frequency=weekly", "years", "up to 6,000 payments"),
        (f"{SMALL}&payments=2401", "payments", "up to 2,400 payments, which is 200 years"),
        (f"{YEAR}&fees=1000", "fees", "less than the $1,000 borrowed"),
        (f"{YEAR}&interest_only=2", "interest_only", "no longer than the term"),
        (f"{YEAR}&interest_only=1&balloon=5", "balloon", "Remove the balloon"),
        (f"{YEAR}&interest_only=1&solve=rate&payment=90", "interest_only", "shorter than the term"),
        (f"{YEAR}&repay=principal&balloon=5", "balloon", "needs level payments"),
        (f"{YEAR}&repay=principal&solve=time&payment=90", "repay", "Choose level payments"),
        (f"{YEAR}&solve=time&payment=90&balloon=5", "balloon", "needs a fixed term"),
        (f"{SMALL}&payments=1&balloon=5", "balloon", "Lengthen the term"),
        (f"{YEAR}&first=2027-01-01", "start", "first payment"),
        (f"{YEAR}&day_count=actual/360", "start", "days can be counted"),
        (f"{YEAR}&change1=once&amount1=5&after1=2027-01-01", "start", "a change can have a date"),
        (f"{YEAR}&start=2027-01-01&first=2027-01-01", "first", "after the start date"),
        (f"{YEAR}&start=2027-01-01&first=2029-01-02", "first", "within 2 years"),
        (f"{YEAR}&start=1899-12-31", "start", "1900"),
        (f"{YEAR}&start=31 Feb 2027", "start", "date"),
        (f"{YEAR}&change1=once&amount1=5&after1=soon", "after1", "a length of time or a date"),
        (f"{YEAR}&change3=yearly&amount3=600&change7=once&amount7=400", "amount7", "less than the $1,000.00"),
        ("solve=time&amount=100000&rate=12&payment=1000", "payment", "Pay more than $1,000.00 a month"),
        (
            f"{SMALL}&solve=time&payment=10&change1=rate&after1=1&amount1=30",
            "payment",
            "Once the rate changes",
        ),
        (f"{YEAR}&solve=rate&payment=80", "payment", "Pay $83.34 a month or more"),
        (f"{YEAR}&solve=rate&payment=9000", "payment", "above 10,000%"),
        (f"{YEAR}&solve=balloon&payment=200", "payment", "no balloon is left"),
        (f"{YEAR}&balloon=2000", "balloon", "leaves nothing for the payments to do"),
        # No amount would work in these, so none is suggested.
        ("solve=time&amount=1e15&rate=10000&payment=5", "payment", "Lower the rate, or borrow less"),
        ("solve=balloon&amount=0.07&rate=0&years=1&payment=5", "payment", "Pay less, or shorten the term"),
        ("amount=0.01&rate=5&years=5&balloon=1", "balloon", "Remove it, or borrow more"),
        (f"{YEAR}&solve=amount&payment=1e15", "payment", "Lower them"),
        (f"{YEAR}&solve=amount&payment=10&fees=500", "fees", "Lower the fees"),
    ],
)
def test_a_refusal_names_its_field_and_says_what_to_do(errors, query, field, words):
    ((name, message),) = errors(query).items()
    assert name == field
    assert words in message


def follow_advice(client, plan):
    """Types the amount that a refusal suggests, and gives the errors that are left. None without one."""

    def refusal(plan):
        return client.get("/loan/result.json", query_string=plan).json.get("errors", {})

    for field, message in refusal(plan).items():
        if advice := re.search(r"(?:Pay|Enter) (more than |less than )?(?:[$£¥]|KWD\s?)([\d,.]*\d)", message):
            step = {"more than ": 1, "less than ": -1, None: 0}[advice[1]]
            unit = decimal(Fraction(1, 10 ** PLACES.get(plan.get("currency"), 2)))
            return refusal(plan | {field: f"{amount(advice[2]) + step * unit:.4f}"})
    return None


@pytest.mark.parametrize("question", ["time", "rate", "balloon", "payment"])
@given(data=st.data())
def test_the_amount_that_a_refusal_suggests_works(client, question, data):
    plan = data.draw(loans([question], changes=False))
    if question == "payment":
        plan["balloon"] = "1e15"
    else:
        share = st.sampled_from([2, 50] if question == "balloon" else [0.001, 0.1, 0.5])
        plan["payment"] = f"{float(plan['payment']) * data.draw(share) + 1:.4f}"
    left = follow_advice(client, plan)
    assume(left is not None)
    assert left == {}


@pytest.mark.parametrize(
    "query",
    [
        f"{YEAR}&balloon=2000",
        "solve=time&amount=100000&rate=12&payment=900",
        "solve=time&amount=100000&rate=2&payment=100",
        "solve=time&amount=100000&rate=0&payment=1",
        "solve=time&amount=100000&rate=12&payment=900&start=2027-01-01&first=2029-01-01",
        "solve=time&amount=100000&rate=12&payment=900&start=2027-01-01&day_count=actual/360",
        "solve=balloon&amount=100000&rate=25&years=30&payment=5000",
    ],
)
def test_the_suggested_amount_works_in_chosen_cases(client, query):
    assert follow_advice(client, plan_of(query)) == {}


@pytest.mark.parametrize(
    ("typed", "locale"),
    [
        *(
            (text, "")
            for text in ("2026-03-04", "4 Mar 2026", "March 4, 2026", "4th of March 2026", "04.03.2026")
        ),
        ("2026/3/4", ""),
        ("03/04/2026", "en-US"),
        ("04/03/2026", "en-GB"),
        ("4. März 2026", "de-DE"),
        ("4 mars 2026", "fr-FR"),
        ("2026年3月4日", "ja-JP"),
    ],
)
def test_a_date_is_read_as_people_type_it_in_each_field(answer, typed, locale):
    plan = plan_of(f"{YEAR}&locale={locale}")
    assert answer(plan | {"start": typed})["payoff_date"] == "2027-03-04"
    plan["start"] = "2026-01-20"
    assert answer(plan | {"first": typed})["payoff_date"] == "2027-02-04"
    assert "after1=2026-03-04" in answer(plan | {"change1": "once", "amount1": 50, "after1": typed})["link"]


@pytest.mark.parametrize("field", ["start", "first", "after1"])
def test_a_date_with_two_readings_is_offered_both_ways(client, field):
    plan = plan_of(f"{YEAR}&start=2026-01-01&change1=once&amount1=50") | {field: "03/04/2026"}
    reply = client.get("/loan", query_string=plan)
    assert reply.status_code == 400
    assert "3 April 2026" in text_of(reply.text)
    assert "4 March 2026" in text_of(reply.text)
