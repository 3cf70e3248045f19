"""The check that a future value schedule adds up."""

import csv
import io
from decimal import Decimal


def assert_schedule_adds_up(client, query, result):
    """Assert that each row of the CSV opens where the last closed, and that the rows make the JSON result."""
    _, *rows = csv.reader(io.StringIO(client.get(f"/schedule.csv?{query}").text))
    balance = Decimal(result["present_value"])
    total_interest = 0
    for row in rows:
        opening, paid, interest, closing = map(Decimal, row[1:5])
        assert opening == balance
        assert opening + paid + interest == closing
        balance = closing
        total_interest += interest
    assert balance == Decimal(result["future_value"])
    assert total_interest == Decimal(result["interest"])
