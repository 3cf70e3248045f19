"""What is said of overpayments, rate changes and odd first periods, on chosen loans."""

from fractions import Fraction
from urllib.parse import urlsplit

import pytest

from ...oracles.loan import Loan
from ...support.loans import MORTGAGE, OVERPAID, plan_of
from ...support.reading import element, link_to, rows_of, text_of

EXTRA = f"{MORTGAGE}&change1=extra&amount1=250"
UNDONE = "they now make it smaller instead of shortening the loan"


def card(page, query):
    return text_of(element(page(query), "answer"))


def dollars(figure):
    return f"${float(figure):,.2f}"


def what_if(page, query):
    return {row[0]: row[1] for row in rows_of(element(page(query), "what-if"))[1:]}


@pytest.mark.parametrize(
    ("query", "said"),
    [
        (EXTRA, "You pay $2,272.62 a month in all. Overpaying clears the loan 7 years 9 months sooner"),
        (OVERPAID, "You pay $2,272.62 a month in all. "),
        (f"{EXTRA}&after1=2", "After 2 years you pay $2,272.62 a month in all. "),
        (f"{EXTRA}&change2=extra&after2=5&amount2=0", "You pay $2,272.62 a month in all, at first."),
        (f"{EXTRA}&change2=once&after2=40&amount2=1&change3=once&after3=41&amount3=1", "You pay $2,272.62"),
        ("amount=18000&rate=0&years=3&change1=extra&amount1=100", "clears the loan 6 months sooner."),
        ("amount=400000&rate=6&years=30&interest_only=10", "only interest ($2,000 at first) for 10 years"),
    ],
)
def test_the_answer_says_what_is_really_paid(page, query, said):
    assert said in card(page, query)


def test_a_lone_rate_change_is_said_once_and_several_changes_are_all_listed(page):
    one = f"{MORTGAGE}&change1=rate&after1=5&amount1=7.5"
    said = "After 5 years the rate is 7.5%"
    assert said in card(page, one)
    assert said not in text_of(element(page(one), "chart"))
    assert said in text_of(element(page(f"{one}&change2=rate&after2=9&amount2=5"), "chart"))


def test_a_rate_cut_that_undoes_overpayments_offers_to_keep_the_payment(page):
    query = f"{OVERPAID}&change3=rate&after3=5&amount3=4.5"
    html = element(page(query), "answer")
    kept = plan_of(urlsplit(link_to(html, "Keep the payment")).query)
    assert (kept["solve"], kept["payment"], kept["amount3"]) == ("time", "2022.62", "4.5")
    assert len(Loan(kept).rows) == 18 * 12 + 2
    new_payment = dollars(Loan(plan_of(query)).rows[60].regular)
    assert f"goes from $2,022.62 to {new_payment}, plus the overpayment." in text_of(html)
    offer = "Keeping to $2,022.62, plus the overpayment, clears it after 18 years 2 months."
    assert f"{UNDONE}. {offer}" in text_of(html)


def test_a_rise_that_undoes_overpayments_names_the_payment_without_them(page):
    rise = "change2=rate&after2=5&amount2=9"
    otherwise = dollars(Loan(plan_of(f"{MORTGAGE}&{rise}")).rows[60].regular)
    assert f"Without the earlier overpayments it would be {otherwise}:" in card(page, f"{EXTRA}&{rise}")


def test_a_saving_after_a_new_rate_names_the_time_that_it_is_set_against(page):
    own_payment = "solve=time&amount=320000&rate=6.75&payment=2075.51&change2=rate&after2=5&amount2=7"
    assert len(Loan(plan_of(own_payment)).rows) == 31 * 12 + 8
    text = card(page, f"{own_payment}&change1=extra&amount1=500")
    assert "in interest. The regular payment alone would take 31 years 8 months." in text


def test_a_loan_of_one_payment_has_no_first_and_last_interest(page):
    assert "The interest is $10.00 in all." in text_of(page("amount=1000&rate=12&payments=1"))


def test_a_kept_payment_has_no_overpayment_added_after_a_lump_sum(page):
    lump_sum = "amount=320000&rate=6.5&years=30&change1=once&after1=1&amount1=20000"
    assert "Keeping to $2,022.62 clears it" in card(page, f"{lump_sum}&change2=rate&after2=5&amount2=4.5")


@pytest.mark.parametrize(
    ("query", "is_undone"),
    [
        (f"{EXTRA}&change2=rate&after2=5&amount2=9", True),
        (f"{EXTRA}&change2=rate&after2=2&amount2=9&change3=rate&after3=3&amount3=3", True),
        (f"{EXTRA}&change2=rate&after2=5&amount2=4&balloon=50000", True),
        (f"{EXTRA}&change2=rate&after2=5&amount2=4&after1=6", False),
        (f"{EXTRA}&change2=rate&after2=5&amount2=4&overpay=lower", False),
        (f"{EXTRA}&change2=rate&after2=5&amount2=4&repay=principal", False),
        (f"{EXTRA}&change2=rate&after2=5&amount2=4&solve=time&payment=2100", False),
    ],
)
def test_the_payment_is_not_offered_where_it_cannot_or_need_not_be_kept(page, query, is_undone):
    text = card(page, query)
    assert (UNDONE in text) == is_undone
    assert "Keep the payment" not in text


def test_a_new_rate_during_interest_only_gives_the_repayment_that_follows(page):
    # $400,000 over 20 years at 7.5% is 400,000 × 0.00625 / (1 − 1.00625^−240) a month.
    text = card(page, "amount=400000&rate=6&years=30&interest_only=10&change1=rate&after1=5&amount1=7.5")
    assert "from $2,000.00 to $2,500.00. After 10 years repayment starts, at $3,222.37." in text


def test_a_long_first_period_is_told_of_the_first_payment_alone(page):
    query = "amount=300000&rate=6.5&years=30&start=2026-01-15&first=2026-03-01"
    owed = dollars(Loan(plan_of(query)).rows[0].closing)
    assert f"The first payment is less than its interest, and leaves {owed} owed." in text_of(page(query))
    assert "first payment" not in card(page, query)


def test_a_debt_that_grows_is_given_its_peak(page):
    # 10,000 × 1.1 − 500 = 10,500, and 10,500 × 1.1 − 500 = 11,050. The balloon is 11,050 × 1.1.
    query = "solve=balloon&amount=10000&rate=10&payment=500&years=3&frequency=annually"
    assert "peaks at $11,050.00 after 2 years." in card(page, query)


def test_a_loan_whose_payments_are_put_off_is_not_said_to_end_after_its_term(page):
    text = card(page, "amount=30000&rate=6&years=10&start=2026-01-15&first=2027-01-15")
    assert "clear the loan after 120 payments, on 15 December 2036." in text


def test_what_if_rows_show_the_payment_that_they_lead_to(page):
    rows = what_if(page, "amount=300000&rate=6.5&years=30")
    assert rows["8.5% after 5 years"] == "$2,261.35"
    assert rows["Overpay $10,000 after a year"] == "$1,896.20"
    assert rows["Overpay $200 a month"] == "$2,096.20"
    assert what_if(page, EXTRA)["At 5.5%"] == dollars(Fraction("1816.92") + 250)


def test_a_rate_rise_names_its_payment_where_the_column_holds_another_answer(page):
    query = "solve=amount&payment=1500&rate=6&years=30"
    risen = Loan(plan_of(f"{query}&change1=rate&after1=5&amount1=8"))
    assert f"8% after 5 years, paying {dollars(risen.rows[60].regular)}" in what_if(page, query)


def test_a_refusal_claims_no_more_than_was_run(errors):
    card_debt = "solve=time&amount=5000&rate=26&frequency=biweekly"
    assert errors(f"{card_debt}&payment=40")["payment"].endswith("Pay more than $50.00 a fortnight")
    risen = errors(f"{card_debt}&payment=60&change1=rate&amount1=52")["payment"]
    assert "does not clear the loan within 200 years or 6,000 payments" in risen
