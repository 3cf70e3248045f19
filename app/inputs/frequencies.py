"""What each frequency, and its period, is called."""

from ..finance.limits import COMPOUNDINGS

FREQUENCY_NAMES = {times: name for name, times in COMPOUNDINGS.items()}
HOW_OFTEN = {
    "annually": "Yearly",
    "semiannually": "Twice a year",
    "quarterly": "Quarterly",
    "monthly": "Monthly",
    "semimonthly": "Twice a month",
    "biweekly": "Every 2 weeks",
    "weekly": "Weekly",
    "daily": "Daily",
    "continuous": "Continuously",
    "never": "Never (simple interest)",
}
PERIODS = {
    1: "year",
    2: "half-year",
    4: "quarter",
    12: "month",
    24: "half-month",
    26: "two-week period",
    52: "week",
    365: "day",
}


def how_often(times_a_year: int) -> str:
    return HOW_OFTEN[FREQUENCY_NAMES[times_a_year]]
