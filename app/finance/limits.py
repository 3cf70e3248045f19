"""The limits on the size of a plan, and the locale that a plan has by default."""

from decimal import Decimal

MAX_AMOUNT = Decimal(10**15)  # an amount that is typed or solved for, of either sign
MAX_BALANCE = Decimal(10**30)  # a balance that is computed, of either sign
MAX_RATE = Decimal(10)  # a fraction a year, so 1,000%
# A rate of 0.25% or less is allowed, but was probably typed as a fraction: 0.06 for 6%.
MAX_SUSPECT_RATE = Decimal("0.0025")
MAX_YEARS = 1000  # a term in years
MAX_PERIODS = 100_000  # a term that is counted in periods
MAX_CHANGES = 24  # the changes in one plan

DEFAULT_LOCALE = "en-US"
