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
        self._plan = plan
        self._monthly = result.monthly
        # The result's own flows stop where the steady plan runs out.
        self._flows = result.monthly.flows(plan.total_saving, plan.spending, plan.working_months)

    @property
    def chance(self) -> Decimal:
        """The percent of markets in which the plan works."""
        run_out_months, closing = self._endings
        works = np.isinf(run_out_months) & (closing >= float(self._monthly.to_leave) - _TOLERANCE)
        return Decimal(100 * int(works.sum())) / MARKET_COUNT

    @property
    def early_run_out_month(self) -> int | None:
        """The month by which a tenth of the markets have run out, or None if fewer ever do."""
        run_out_months, _ = self._endings
        month = np.sort(run_out_months)[_TENTH - 1]
        return None if np.isinf(month) else int(month)

    @cached_property
    def _endings(self) -> tuple[Floats, Floats]:
        """The month in which each market runs out, or ∞ if it does not, and its closing balance."""
        run_out_months = np.full(MARKET_COUNT, np.inf)
        for month, balances in enumerate(self._walk(self._plan.savings, self._flows)):
            # Only a withdrawal can take a balance below zero.
            if self._flows[month] < 0:
                run_out_months[(balances < -_TOLERANCE) & (run_out_months > month)] = month
        return run_out_months, balances

    def bands(self, months: Collection[int]) -> dict[int, Band]:
        """Return the band after each of these months. A market that has run out has a balance of 0."""
        run_out_months, _ = self._endings
        bands = {}
        for month, balances in enumerate(self._walk(self._plan.savings, self._flows)):
            if month in months:
                prices = float(self._monthly.price_level(month))
                ordered = np.sort(np.where(month < run_out_months, balances, 0)) / prices
                bands[month] = Band(Decimal(round(ordered[_TENTH - 1])), Decimal(round(ordered[-_TENTH])))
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

    def _walk(self, start: Decimal, flows: Sequence[Decimal]) -> Iterator[Floats]:
        """Yield every market's balance after each month, from month 0. Balances carry on below zero.

        The same array is yielded each time, so read it before asking for the next.
        """
        plan = self._plan
        steady_factors = self._monthly.factors(plan.working_months)
        balances = np.full(MARKET_COUNT, float(start + flows[0]))
        yield balances
        for month in range(1, len(flows)):
            # A month's growth changes only with a new year's draw, and on retiring.
            if month % 12 == 1 or month == plan.working_months + 1:
                draws = _draws()[(month - 1) // 12]
                growth = float(steady_factors[month]) * np.exp(float(plan.volatility) / 12 * draws)
            balances *= growth
            balances += float(flows[month])
            yield balances


@cache
def _draws() -> Floats:
    """Return the standard normal draws, with a row for each year of a plan and a column for each market.

    Each market has a mirror image, so that good and bad luck balance exactly. NumPy promises never to change
    what RandomState gives, and promises that of no other generator.
    """
    half = np.random.RandomState(0).standard_normal((MAX_AGE // 12, MARKET_COUNT // 2))
    return np.hstack([half, -half])
