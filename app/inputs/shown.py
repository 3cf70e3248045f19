"""What the page put in the form, sent back with it, so that its values can be told from the person's own."""

import re
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

_NUMBER = r"-?[0-9]{1,31}(?:\.[0-9]{1,45})?"
_MARK = re.compile(rf"([a-z]+[0-9]*):(example|answer|own):({_NUMBER}):({_NUMBER})")


class Origin(StrEnum):
    EXAMPLE = "example"
    ANSWER = "answer"  # to the question before, about the person's own figures
    OWN = "own"


class Mark(NamedTuple):
    origin: Origin
    shown: Decimal
    meant: Decimal  # a box shows whole cents, and a link may hold more


class Shown(NamedTuple):
    """All empty for a link."""

    question: str = ""
    locale: str = ""
    currency: str = ""
    marks: tuple[tuple[str, Mark], ...] = ()

    def __str__(self) -> str:
        marks = (f"{name}:{it.origin}:{it.shown:f}:{it.meant:f}" for name, it in self.marks)
        return " ".join((self.question, self.locale, self.currency, *marks))


def read_shown(text: str) -> Shown:
    """Nobody types this, so what cannot be read is left out."""
    if len(words := text.split()) < 3:
        return Shown()
    found = filter(None, map(_MARK.fullmatch, words[3:]))
    marks = ((it[1], Mark(Origin(it[2]), Decimal(it[3]), Decimal(it[4]))) for it in found)
    return Shown(
        words[0],
        words[1],
        words[2],
        tuple((name, mark) for name, mark in marks if abs(mark.shown - mark.meant) < 1),
    )
