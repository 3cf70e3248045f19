import csv
import io
from decimal import Decimal


def assert_schedule_adds_up(client, query, result):
    """Each row of the CSV opens where the last closed, and together they make the JSON result."""
    balance, earned = Decimal(result["present_value"]), 0
    for row in list(csv.reader(io.StringIO(client.get(f"/schedule.csv?{query}").text)))[1:]:
        opening, paid, interest, closing = map(Decimal, row[1:5])
        assert (opening, opening + paid + interest) == (balance, closing)
        balance, earned = closing, earned + interest
    assert (balance, earned) == (Decimal(result["future_value"]), Decimal(result["interest"]))
