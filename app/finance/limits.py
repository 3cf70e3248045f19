"""What any plan may hold: how much, how long and how often."""

from decimal import Decimal

MAX_AMOUNT = Decimal(10**15)
MAX_BALANCE = Decimal(10**30)
MAX_RATE = Decimal(10)
MAX_YEARS = 1000
MAX_PERIODS = 100_000
MAX_CHANGES = 24

DEFAULT_LOCALE = "en-US"
