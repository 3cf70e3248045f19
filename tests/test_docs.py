import re

import pytest

from app.calculators import CALCULATORS

from .support.fields import all_fields, choices_of
from .support.programs import ROOT

# The pages under docs/ that hold each calculator's tables, those that it shares included.
REFERENCES = {
    "future_value": ["future-value.md", "reference.md"],
    "loan": ["reference.md", "loan.md"],
    "retirement": ["retirement.md", "reference.md"],
}

each_calculator = pytest.mark.parametrize("calculator", CALCULATORS, ids=lambda calculator: calculator.name)


def reference_of(calculator):
    return "\n".join((ROOT / "docs" / name).read_text("utf-8") for name in REFERENCES[calculator.name])


@each_calculator
def test_every_parameter_and_choice_is_documented(calculator):
    reference = reference_of(calculator)
    for field in all_fields(calculator):
        rows = re.findall(rf"^\| [^|]*`{field.name.replace('1', 'K')}`.*", reference, re.MULTILINE)
        assert any(all(f"`{choice}`" in row for choice in choices_of(field)) for row in rows), field.name


@each_calculator
def test_every_key_and_column_is_documented(client, calculator):
    explained = client.get(f"{calculator.url_prefix}/explain.json").json
    keys = [
        *client.get(f"{calculator.url_prefix}/result.json").json,
        *explained,
        *explained["conventions"][0],
    ]
    columns = client.get(f"{calculator.url_prefix}/schedule.csv").text.splitlines()[0].split(",")
    assert [name for name in (*keys, *columns) if f"`{name}`" not in reference_of(calculator)] == []


def test_every_route_is_documented(app):
    """One that every calculator has is listed once, without a prefix."""
    routes = {rule.rule for rule in app.url_map.iter_rules() if not rule.arguments}
    prefixed = {
        calculator.url_prefix + route
        for calculator in CALCULATORS
        if calculator.url_prefix
        for route in routes
    }
    reference = "\n".join(map(reference_of, CALCULATORS))
    assert [route for route in routes - prefixed if f"`{route}`" not in reference] == []


def test_links_between_documents_lead_somewhere():
    documents = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
    targets = [
        doc.parent / link for doc in documents for link in re.findall(r"\]\(([^)#]+)", doc.read_text("utf-8"))
    ]
    assert targets
    assert [target for target in targets if not target.exists()] == []


def test_every_file_that_the_documents_name_exists():
    text = "\n".join(path.read_text("utf-8") for path in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")])
    named = set(re.findall(r"`((?:app|templates|static|tests)/[\w./]*)`", text))
    assert "app/web/calculator.py" in named
    assert [name for name in named if not (ROOT / name).exists()] == []
