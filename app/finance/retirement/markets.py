"""How a plan fares in 4,000 simulated markets whose returns go up and down.

In each market, the growth in month k is the steady plan's × exp(volatility × z / 12), where z is a standard
normal draw for that year. So the typed return is the middle market's compound return. Years are independent,
and inflation and the cash flows do not vary: nobody adjusts.

The draws are fixed, so a plan always gives the same figures. This is the only module that uses NumPy, and
its floats never reach the steady plan's figures. An array has one element for each market.
"""

from collections.abc import Collection, Iterator, Sequence
from decimal import Decimal
from functools import cache, cached_property
from math import ceil, floor
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arithmetic import ONE, ZERO
from ..limits import MAX_AMOUNT
from .plan import MAX_AGE
from .result import Result

MARKET_COUNT = 4000
# A safer amount works in 8 markets of 10. The band leaves out the worst tenth and the best tenth.
SAFER_CHANCE = 80  # in percent
_SAFER_COUNT = MARKET_COUNT * SAFER_CHANCE // 100
_TENTH = MARKET_COUNT // 10
# A shortfall smaller than this, in units of the currency, is only the error of floats.
_TOLERANCE = 1e-6

Floats = NDArray[np.float64]


class Band(NamedTuple):
    """The balances between which 8 markets in 10 lie, in today's money and whole units."""

    low: Decimal
    high: Decimal


class Markets:
    """A solved plan, walked through every market. Each figure is worked out when it is first read.

    Use it inside `decimal_context()`.
    """

    def __init__(self, result: Result) -> None:
        plan = result.plan
        monthly = result.monthly
        self._plan = plan
        self._monthly = monthly
        # The result's own flows stop where the steady plan runs out.
        self._flows = monthly.flows(plan.total_saving, plan.spending, plan.working_months)
        self._growth = _build_growth(monthly.factors(plan.working_months), plan.volatility)

    @property
    def chance(self) -> Decimal:
        """The percent of markets in which the plan works."""
        working_count, _ = self._outcomes
        return Decimal(100 * working_count) / MARKET_COUNT

    @property
    def early_run_out_month(self) -> int | None:
        """The month by which a tenth of the markets have run out, or None if fewer ever do."""
        _, month = self._outcomes
        return month

    @cached_property
    def _outcomes(self) -> tuple[int, int | None]:
        """How many markets work, and the month by which a tenth have run out."""
        early_month = None
        for month, (balances, is_solvent) in enumerate(self._walk_plan()):
            if early_month is None and MARKET_COUNT - np.count_nonzero(is_solvent) >= _TENTH:
                early_month = month
            closing = balances
        leaves_enough = closing >= float(self._monthly.to_leave) - _TOLERANCE
        return int(np.count_nonzero(is_solvent & leaves_enough)), early_month

    def bands(self, months: Collection[int]) -> dict[int, Band]:
        """Return the band after each of these months. A market that has run out has a balance of 0."""
        last_month = max(months)
        bands = {}
        for month, (balances, is_solvent) in enumerate(self._walk_plan()):
            if month in months:
                ordered = np.sort(np.where(is_solvent, balances, 0))
                prices = float(self._monthly.price_level(month))
                low, high = ordered[_TENTH - 1] / prices, ordered[-_TENTH] / prices
                bands[month] = Band(Decimal(round(low)), Decimal(round(high)))
            if month == last_month:
                break
        return bands

    @cached_property
    def safer_saving(self) -> Decimal | None:
        """The least monthly saving, in whole units and besides the match, with which 8 markets in 10 work.

        It is None if there are no months in which to save, or if no saving within the limits is enough.
        """
        plan = self._plan
        if not plan.working_months:
            return None
        # Saving less is what uses up a margin, so the effect is that of saving 1 less.
        room = self._find_room(saving=-ONE, spending=ZERO)
        saving = max(float(plan.own_saving) - room, 0)
        return Decimal(ceil(saving)) if saving <= MAX_AMOUNT else None

    @cached_property
    def safer_spending(self) -> Decimal | None:
        """The most monthly spending, in whole units, with which 8 markets in 10 work, or None if none is."""
        spending = float(self._plan.spending) + self._find_room(saving=ZERO, spending=ONE)
        return Decimal(floor(spending)) if 0 <= spending <= MAX_AMOUNT else None

    def _find_room(self, saving: Decimal, spending: Decimal) -> float:
        """Return how many times this change to the saving and spending leaves 8 markets in 10 working.

        The change must lower the balance. Balances are linear in it, so no search is needed: in each market
        the room is the least, over the months, of margin ÷ effect. The margin is how far the plan's balance
        is above the least allowed, and the effect is how far the change lowers it. The room is negative if
        the opposite change is needed, and −∞ if the plan fails before the change has any effect.
        """
        plan = self._plan
        change = self._monthly.regular_flows(-saving, -spending, plan.working_months)
        first_changed_month = next(month for month, flow in enumerate(change) if flow)
        walks = zip(self._walk(plan.savings, self._flows), self._walk(ZERO, change), strict=True)

        room = np.full(MARKET_COUNT, np.inf)
        for month, (balances, effects) in enumerate(walks):
            # While working, only a cost or a one-off can take a balance below zero, whatever is saved.
            if month <= plan.working_months and self._monthly.change_flows[month] >= 0:
                continue
            least_allowed = float(self._monthly.to_leave) if month == plan.months else 0
            margins = balances - (least_allowed - _TOLERANCE)
            if month < first_changed_month:
                room[margins < 0] = -np.inf
            else:
                np.minimum(room, margins / effects, out=room)
        return float(np.sort(room)[-_SAFER_COUNT])

    def _walk_plan(self) -> Iterator[tuple[Floats, NDArray[np.bool_]]]:
        """Yield the plan's balances after each month, and which markets have not yet run out."""
        is_solvent = np.full(MARKET_COUNT, True)
        for flow, balances in zip(self._flows, self._walk(self._plan.savings, self._flows), strict=True):
            # Only a withdrawal can take a balance below zero.
            if flow < 0:
                is_solvent &= balances >= -_TOLERANCE
            yield balances, is_solvent

    def _walk(self, start: Decimal, flows: Sequence[Decimal]) -> Iterator[Floats]:
        """Yield every market's balance after each month, from month 0. Balances carry on below zero.

        The same array is yielded each time, so read it before asking for the next.
        """
        balances = np.full(MARKET_COUNT, float(start + flows[0]))
        yield balances
        for month in range(1, len(flows)):
            balances *= self._growth[month]
            balances += float(flows[month])
            yield balances


def _build_growth(steady_factors: list[Decimal], volatility: Decimal) -> list[Floats]:
    """Return what each market's balance is multiplied by in each month, from month 0, which takes no time."""
    growth = [np.ones(MARKET_COUNT)]
    for month in range(1, len(steady_factors)):
        year, month_of_year = divmod(month - 1, 12)
        # The months of one year share an array, unless the steady return changes on retiring.
        if month_of_year == 0 or steady_factors[month] != steady_factors[month - 1]:
            swing = np.exp(float(volatility) / 12 * _draws()[year])
            growth.append(float(steady_factors[month]) * swing)
        else:
            growth.append(growth[-1])
    return growth


@cache
def _draws() -> Floats:
    """Return the standard normal draws, with a row for each year of a plan and a column for each market.

    Each market has a mirror image, so that good and bad luck balance exactly. NumPy promises never to change
    what RandomState gives, and promises that of no other generator.
    """
    half = np.random.RandomState(0).standard_normal((MAX_AGE // 12, MARKET_COUNT // 2))
    return np.hstack([half, -half])
