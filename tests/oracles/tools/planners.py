"""Imitations of other retirement calculators, for `/retire/explain`.

Every plan lasts to 90, with inflation of 3%.
"""

from math import log
from typing import NamedTuple

from .savings import loop, payment


class Inputs(NamedTuple):
    """The figures that a person would type into a retirement calculator."""

    years: int  # until retirement at 65
    savings: int
    saving: int
    spending: int
    r: float  # the yearly return, as a fraction

    @property
    def real(self):
        """The yearly return after inflation."""
        return (1 + self.r) / 1.03 - 1

    @property
    def prices(self):
        """The factor by which prices rise before retirement."""
        return 1.03**self.years


def draw_inputs(generator):
    """Return a random plan."""
    return Inputs(
        savings=generator.randrange(5, 90) * 1000,
        saving=generator.randrange(8, 30) * 50,
        spending=generator.randrange(20, 50) * 100,
        years=generator.randrange(20, 40),
        r=generator.randrange(20, 36) / 400,
    )


def params_with(**more):
    """Return a function that gives the app's parameters for a plan, with these added."""

    def build_params(plan):
        ages = {"age": 65 - plan.years, "retire": 65, "rate": round(plan.r * 100, 3), "inflation": 3}
        return ages | {"savings": plan.savings, "saving": plan.saving, "spending": plan.spending} | more

    return build_params


def yearly_pot(plan, r, first=False, extra_years=0):
    """Return the pot at retirement when a level saving goes in once a year, and earns `r`."""
    return loop(plan.savings, 12 * plan.saving, r, plan.years + extra_years, first)


def rising_pot(plan, interest):
    """Return the pot when the saving rises with prices, and earns `interest` in the year that it goes in."""
    pot = plan.savings
    for year in range(plan.years):
        pot = pot * (1 + plan.r) + 12 * plan.saving * 1.03**year * (1 + interest)
    return pot


def annuity(amount, i, periods):
    """Return the present value of `amount` at the end of each period."""
    return amount / payment(1, i, periods)


def saving_for(plan, needed):
    """Return the level monthly saving that brings the pot to `needed` at retirement."""
    i = plan.r / 12
    n = 12 * plan.years
    return (needed - plan.savings * (1 + i) ** n) / loop(0, 1, i, n)


def left_after(plan):
    """Return what is left of 400 months' spending after 25 years, each paid for at its start."""
    pot = 400 * plan.spending
    for year in range(25):
        pot = (pot - 12 * plan.spending * 1.03**year) * (1 + plan.r)
    return pot


def age_at_25_times(plan):
    """Return the age at which the pot is 25 times a year's spending, in today's money."""
    level = 12 * plan.saving / plan.real
    return 65 - plan.years + log((300 * plan.spending + level) / (plan.savings + level)) / log(1 + plan.real)


PLAIN = params_with()

# Words from the reasons that several tools share.
LEVEL = "keep the saving the same"
BY_12 = "divide the return by 12"
AT_END = "once a year, at its end"
AT_START = "once a year, at its start"
REAL = "return after inflation"

# The package's docstring describes the entries.
TOOLS = {
    "rate over 12": (
        PLAIN,
        lambda plan: loop(plan.savings, plan.saving, plan.r / 12, 12 * plan.years),
        [BY_12, LEVEL],
    ),
    "start of month": (
        PLAIN,
        lambda plan: loop(plan.savings, plan.saving, plan.r / 12, 12 * plan.years, first=True),
        [BY_12, LEVEL, "start of each month"],
    ),
    "year's end": (PLAIN, lambda plan: rising_pot(plan, 0), [AT_END]),
    "year's start, level": (PLAIN, lambda plan: yearly_pot(plan, plan.r, first=True), [AT_START, LEVEL]),
    "mid-year": (PLAIN, lambda plan: rising_pot(plan, (1 + plan.r) ** 0.5 - 1), ["half-way through"]),
    "a year too many": (
        PLAIN,
        lambda plan: yearly_pot(plan, plan.r, extra_years=1),
        [AT_END, LEVEL, "one more year"],
    ),
    "exact real return": (PLAIN, lambda plan: yearly_pot(plan, plan.real), [AT_END, REAL]),
    "return minus inflation": (
        PLAIN,
        lambda plan: yearly_pot(plan, plan.r - 0.03),
        [AT_END, "subtract inflation"],
    ),
    "25 times": (PLAIN, lambda plan: 300 * plan.spending * plan.prices, ["25 times"]),
    "3.5%": (PLAIN, lambda plan: 12 * plan.spending / 0.035, ["3.5% of the pot"]),
    "real annuity in advance": (
        PLAIN,
        lambda plan: annuity(12 * plan.spending * plan.prices, plan.real, 25) * (1 + plan.real),
        [AT_START],
    ),
    "spending as typed": (
        params_with(solve="saving", savings=0, rate_retired=4),
        lambda plan: (
            annuity(12 * plan.spending / 1.03, 1.04 / 1.03 - 1, 25) / loop(0, 12, plan.r, plan.years)
        ),
        [AT_END, LEVEL, "spending as typed"],
    ),
    "saving for 25 times": (
        params_with(solve="saving"),
        lambda plan: saving_for(plan, 300 * plan.spending * plan.prices),
        ["25 times", BY_12, LEVEL],
    ),
    "each phase its own way": (
        params_with(solve="saving"),
        lambda plan: saving_for(
            plan, annuity(12 * plan.spending * plan.prices, plan.real, 25) * (1 + plan.real)
        ),
        ["In retirement, they take out once a year, at its start", "While you work, they divide", LEVEL],
    ),
    "4% of the pot": (
        params_with(solve="spending"),
        lambda plan: yearly_pot(plan, plan.r) / plan.prices / 300,
        ["25 times", AT_END, LEVEL],
    ),
    "what is left": (
        lambda plan: params_with(age=65, savings=400 * plan.spending)(plan),
        left_after,
        [AT_START],
    ),
    "years to 25 times": (
        params_with(solve="age"),
        age_at_25_times,
        ["25 times", AT_END, REAL, "fraction of a year"],
    ),
}
