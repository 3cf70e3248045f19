"""Worked examples from published sources. Only the figures are theirs."""

from decimal import Decimal

import pytest

from ...oracles.ledger import cents

YEARLY = "compounding=annually&frequency=annually"
FINANCE = "OpenStax, Principles of Finance"
MATHEMATICS = "OpenStax, Contemporary Mathematics"

EXAMPLES = [
    (FINANCE, f"pmt=3000&rate=4&years=5&{YEARLY}", "future_value", "16248.97"),
    (FINANCE, f"pmt=3000&rate=4&years=5&{YEARLY}&timing=begin", "future_value", "16898.93"),
    (FINANCE, f"solve=pv&pmt=-25000&fv=0&rate=8&years=5&{YEARLY}", "present_value", "99817.75"),
    (FINANCE, "solve=pmt&pv=32000&fv=0&rate=6&years=3", "payment", "-973.50"),
    (FINANCE, f"solve=time&pv=15000&fv=25000&rate=6&{YEARLY}", "exact_term", "8.7667"),
    (MATHEMATICS, "pmt=250&rate=3.75&years=8", "future_value", "27938.20"),
    (MATHEMATICS, "solve=pmt&fv=35500&rate=4.25&years=3", "payment", "926.32"),
    (
        "OpenStax, College Algebra",
        "pv=100000&rate=12&years=30&compounding=continuous",
        "future_value",
        "3659823.44",
    ),
    (
        "GnuCash",
        "pmt=100&rate=5.5&years=3&compounding=daily&frequency=biweekly&timing=begin",
        "future_value",
        "8489.32",
    ),
    ("GnuCash", "solve=pmt&pv=85000&fv=0&rate=11&years=25&compounding=semiannually", "payment", "-818.15"),
    (
        "Regulation DD, Appendix A",
        "pv=100&rate=5.25&years=1&compounding=daily",
        "effective_annual_rate",
        "5.39",
    ),
    ("RPN83P user guide", "solve=rate&pv=500000&pmt=-3000&fv=0&years=30", "rate", "6.00699"),
    ("JavaMoney", f"pmt=2000&rate=3&years=5&growth=5&{YEARLY}", "future_value", "11700.75"),
]


@pytest.mark.parametrize(("source", "query", "key", "printed"), EXAMPLES)
def test_published_example(answer, source, query, key, printed):
    assert cents(answer(query)[key], len(printed.partition(".")[2])) == Decimal(printed), source


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("pv=10000&rate=7&years=10&compounding=annually", "19671.51"),
        ("pv=10000&rate=7&years=10", "20096.61"),
        ("pv=10000&rate=7&years=10&compounding=daily", "20136.18"),
        ("pv=10000&rate=7&years=10&compounding=continuous", "20137.53"),
        ("pv=5000&rate=6&years=8&compounding=quarterly", "8051.62"),
    ],
)
def test_compound_interest_formula(answer, query, expected):
    """PV × (1 + r/n)^(n·t) and PV × e^(r·t), as any pocket calculator gives them."""
    assert answer(query)["future_value"] == expected
