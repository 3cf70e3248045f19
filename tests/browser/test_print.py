import io

import pytest
from pypdf import PdfReader

# Each usual plan, words from its first page, and how many rows its yearly schedule has.
USUAL = {
    "/?pv=10000&pmt=500&rate=7&years=30&inflation=2.5": (["$691,150.47", "Compounding", "$400k"], 30),
    "/loan?amount=320000&rate=6.5&years=30&start=2027-01-15": (["$2,022.62", "Amount borrowed", "$300k"], 30),
    "/retire?age=25&retire=65&saving=900&spending=3000&rate=6&inflation=2.5": (
        ["age 90", "in 10 markets", "Age now", "$0"],
        65,
    ),
}


@pytest.mark.parametrize("paper", ["A4", "Letter"])
@pytest.mark.parametrize("url", USUAL)
def test_a_usual_plan_prints_on_two_pages_with_its_whole_schedule_on_the_second(visit, url, paper):
    words, rows = USUAL[url]
    pages = PdfReader(io.BytesIO(visit(url).pdf(format=paper))).pages
    first, second = (page.extract_text() for page in pages)
    assert [phrase for phrase in (*words, "Your plan", "The formula") if phrase not in first] == []
    assert "Calculate" not in first
    assert second.startswith("Schedule")
    assert sum(line.count("$") >= 4 for line in second.splitlines()) == rows
    assert "Total" in second
    assert "more rows" not in second
