"""Ways of arriving at the quoted figure, and which of them are one explanation."""

from collections.abc import Hashable, Iterable
from decimal import Decimal
from typing import Any, NamedTuple

from ..finance.arithmetic import rounded
from ..inputs.quoted import Unit
from .subject import Convention, Detail, Figure, Trial
from .windows import Window

# A plainer way leads unless it is this many times less likely.
_PLAINNESS_ODDS = 30


class Way(NamedTuple):
    trial: Trial[Any] | None  # None for our own result
    figure: Figure
    size: Decimal
    evidence: float = 0.0
    window: Window | None = None
    detail: Detail | None = None

    @property
    def conventions(self) -> tuple[Convention[Any], ...]:
        return self.trial.conventions if self.trial else ()

    @property
    def value(self) -> Decimal:
        """To the digits at which two figures count as one."""
        return rounded(self.size, 2 if self.figure.unit is Unit.MONEY else 6)

    @property
    def substance(self) -> frozenset[str]:
        """Its causes, rounding aside."""
        causes = (*self.conventions, self.detail, self.figure)
        return frozenset(it.reason for it in causes if it and it.reason and not it.is_rounding)

    @property
    def marks(self) -> set[Hashable]:
        """Ways that share a mark are one explanation. A value rounded to a whole unit is no mark."""
        is_coarse = not self.value % 1 and any(it.is_rounding for it in self.conventions)
        return {(self.figure.name, self.substance), *([] if is_coarse else [self.value])}

    @property
    def guesses(self) -> tuple[str, ...]:
        return next((it.guesses for it in (*self.conventions, self.detail) if it and it.guesses), ())

    @property
    def is_loose(self) -> bool:
        """Whether it fits only roughly, or on a guess."""
        return bool(
            self.guesses or (self.detail and self.detail.leeway) or (self.window and self.window.is_guess)
        )

    @property
    def is_plainly_ours(self) -> bool:
        return not self.trial and not (self.window and self.window.reason)

    @property
    def length(self) -> float:
        """How much there is to understand."""
        remarks = (self.figure.reason, self.detail and self.detail.reason, self.window and self.window.reason)
        sentences = sum(1 + it.is_technical / 2 for it in self.conventions) + sum(map(bool, remarks))
        return sentences + bool(self.trial) / 4


class Explanation(NamedTuple):
    """Ways that give one figure, or that differ only in rounding."""

    way: Way  # that which is told
    evidence: float  # of them all
    other_words: Way | None = None  # one other convention that gives the very same figure
    share_of_digits: float = 1.0  # of that evidence, for this value rather than another rounding of it
    is_likely: bool = False  # whether chance would hardly have given it
    is_sure: bool = False


def explanations_among(ways: Iterable[Way]) -> list[Explanation]:
    groups: list[tuple[set[Hashable], list[Way]]] = []
    for way in ways:
        marks, members = way.marks, [way]
        for group in [it for it in groups if not marks.isdisjoint(it[0])]:
            groups.remove(group)
            marks, members = marks | group[0], group[1] + members
        groups.append((marks, members))
    return [_told(members) for _, members in groups]


def _told(ways: list[Way]) -> Explanation:
    """As ours if that fits, or else with the likeliest digits; and then in the plainest way."""
    evidence: dict[Decimal, float] = {}
    for way in ways:
        evidence[way.value] = evidence.get(way.value, 0) + way.evidence
    likeliest = max(evidence, key=evidence.__getitem__)
    figure = max(ways, key=lambda it: it.evidence).figure.name
    value = next((it.value for it in ways if it.is_plainly_ours and it.figure.name == figure), likeliest)
    total = sum(evidence.values())
    alike = [way for way in ways if way.value == value]
    least = max(way.evidence for way in alike) / _PLAINNESS_ODDS
    told, *others = sorted(
        (way for way in alike if way.evidence >= least or way.is_plainly_ours),
        key=lambda it: (it.length, -it.evidence),
    )
    twins = (it for it in others if len(it.conventions) == 1 and it.conventions != told.conventions)
    twin = next((it for it in twins if it.conventions[0].is_technical and it.figure is told.figure), None)
    return Explanation(told, total, twin if len(told.conventions) == 1 else None, evidence[value] / total)
