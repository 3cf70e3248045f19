"""Retirement calculators. Every plan lasts to 90, with inflation of 3%."""

from math import log
from typing import NamedTuple

from .savings import loop, payment


class Inputs(NamedTuple):
    years: int  # until retirement at 65
    savings: int
    saving: int
    spending: int
    r: float

    @property
    def real(self):
        return (1 + self.r) / 1.03 - 1

    @property
    def prices(self):
        return 1.03**self.years


def draw_inputs(pick):
    amounts = pick.randrange(5, 90) * 1000, pick.randrange(8, 30) * 50, pick.randrange(20, 50) * 100
    return Inputs(pick.randrange(20, 40), *amounts, pick.randrange(20, 36) / 400)


def having(**more):
    def plan(it):
        ages = {"age": 65 - it.years, "retire": 65, "rate": round(it.r * 100, 3), "inflation": 3}
        return ages | {"savings": it.savings, "saving": it.saving, "spending": it.spending} | more

    return plan


def yearly_pot(it, r, first=False, years=0):
    return loop(it.savings, 12 * it.saving, r, it.years + years, first)


def rising_pot(it, interest):
    pot = it.savings
    for year in range(it.years):
        pot = pot * (1 + it.r) + 12 * it.saving * 1.03**year * (1 + interest)
    return pot


def annuity(amount, i, periods):
    return amount / payment(1, i, periods)


def saving_for(it, needed):
    i, n = it.r / 12, 12 * it.years
    return (needed - it.savings * (1 + i) ** n) / loop(0, 1, i, n)


def left_after(it):
    pot = 400 * it.spending
    for year in range(25):
        pot = (pot - 12 * it.spending * 1.03**year) * (1 + it.r)
    return pot


def age_at_25_times(it):
    level = 12 * it.saving / it.real
    return 65 - it.years + log((300 * it.spending + level) / (it.savings + level)) / log(1 + it.real)


PLAIN, LEVEL, BY_12 = having(), "keep the saving the same", "divide the return by 12"
AT_END, AT_START, REAL = "once a year, at its end", "once a year, at its start", "return after inflation"
TOOLS = {
    "rate over 12": (PLAIN, lambda it: loop(it.savings, it.saving, it.r / 12, 12 * it.years), [BY_12, LEVEL]),
    "start of month": (
        PLAIN,
        lambda it: loop(it.savings, it.saving, it.r / 12, 12 * it.years, first=True),
        [BY_12, LEVEL, "start of each month"],
    ),
    "year's end": (PLAIN, lambda it: rising_pot(it, 0), [AT_END]),
    "year's start, level": (PLAIN, lambda it: yearly_pot(it, it.r, first=True), [AT_START, LEVEL]),
    "mid-year": (PLAIN, lambda it: rising_pot(it, (1 + it.r) ** 0.5 - 1), ["half-way through"]),
    "a year too many": (PLAIN, lambda it: yearly_pot(it, it.r, years=1), [AT_END, LEVEL, "one more year"]),
    "exact real return": (PLAIN, lambda it: yearly_pot(it, it.real), [AT_END, REAL]),
    "return minus inflation": (PLAIN, lambda it: yearly_pot(it, it.r - 0.03), [AT_END, "subtract inflation"]),
    "25 times": (PLAIN, lambda it: 300 * it.spending * it.prices, ["25 times"]),
    "3.5%": (PLAIN, lambda it: 12 * it.spending / 0.035, ["3.5% of the pot"]),
    "real annuity in advance": (
        PLAIN,
        lambda it: annuity(12 * it.spending * it.prices, it.real, 25) * (1 + it.real),
        [AT_START],
    ),
    "spending as typed": (
        having(solve="saving", savings=0, rate_retired=4),
        lambda it: annuity(12 * it.spending / 1.03, 1.04 / 1.03 - 1, 25) / loop(0, 12, it.r, it.years),
        [AT_END, LEVEL, "spending as typed"],
    ),
    "saving for 25 times": (
        having(solve="saving"),
        lambda it: saving_for(it, 300 * it.spending * it.prices),
        ["25 times", BY_12, LEVEL],
    ),
    "each phase its own way": (
        having(solve="saving"),
        lambda it: saving_for(it, annuity(12 * it.spending * it.prices, it.real, 25) * (1 + it.real)),
        ["In retirement, they take out once a year, at its start", "While you work, they divide", LEVEL],
    ),
    "4% of the pot": (
        having(solve="spending"),
        lambda it: yearly_pot(it, it.r) / it.prices / 300,
        ["25 times", AT_END, LEVEL],
    ),
    "what is left": (lambda it: having(age=65, savings=400 * it.spending)(it), left_after, [AT_START]),
    "years to 25 times": (
        having(solve="age"),
        age_at_25_times,
        ["25 times", AT_END, REAL, "fraction of a year"],
    ),
}
