"""The sentences of the conventions."""

from ....finance.limits import NEVER
from ....inputs.frequencies import how_often
from ....report.wording import Wording

say = Wording("future_value/conventions.txt")


def in_words(times_a_year: int) -> str:
    return {1: "once a year", NEVER: "only at the end"}.get(times_a_year) or how_often(times_a_year).lower()
