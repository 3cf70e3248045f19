"""The answer card: what comes first on the page."""

from typing import NamedTuple

from ..service import Calculation
from ..words.answer import Answer, answer_to
from ..words.asides import asides_on
from ..words.changes import Milestone, milestones
from ..words.labels import labels_for
from ..words.notes import notes_on
from ..words.notes.note import Note
from .split import Bar, split_of


class Summary(NamedTuple):
    query: str
    name: str
    is_example: bool
    answer: Answer
    milestones: list[Milestone]
    asides: list[str]
    bars: list[Bar]
    notes: list[Note]

    @property
    def title(self) -> str:
        return " – ".join(filter(None, (self.name, "" if self.is_example else self.answer.headline)))


def summary_of(calculation: Calculation) -> Summary:
    result = calculation.result
    labels = labels_for(result)
    return Summary(
        query=calculation.query,
        name=result.plan.name,
        is_example=calculation.unused.was_empty,
        answer=answer_to(result, labels),
        milestones=milestones(result),
        asides=asides_on(result, labels),
        bars=split_of(result, labels),
        notes=notes_on(calculation),
    )
