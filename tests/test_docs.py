import re

from .support.plans import all_fields, choices_of
from .support.programs import ROOT

REFERENCE = (ROOT / "docs" / "reference.md").read_text("utf-8")


def test_every_parameter_and_choice_is_documented():
    for field in all_fields():
        row = re.search(rf"^\| [^|]*`{field.name.replace('1', 'K')}`.*", REFERENCE, re.MULTILINE)
        assert row, field.name
        assert all(f"`{choice}`" in row[0] for choice in choices_of(field)), field.name


def test_every_route_key_and_column_is_documented(app, client):
    routes = [rule.rule for rule in app.url_map.iter_rules() if not rule.arguments]
    explained = client.get("/explain.json").json
    keys = [*client.get("/result.json").json, *explained, *explained["conventions"][0]]
    columns = client.get("/schedule.csv").text.splitlines()[0].split(",")
    assert [name for name in (*routes, *keys, *columns) if f"`{name}`" not in REFERENCE] == []


def test_links_between_documents_lead_somewhere():
    documents = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
    targets = [
        doc.parent / link for doc in documents for link in re.findall(r"\]\(([^)#]+)", doc.read_text("utf-8"))
    ]
    assert targets
    assert [target for target in targets if not target.exists()] == []
