"""Why a readable plan has no result."""

from enum import Enum, auto


class Reason(Enum):
    NET_RATE_TOO_LOW = auto()
    PAYMENT_RATE_TOO_LOW = auto()
    BALANCE_TOO_LARGE = auto()
    REAL_VALUE_TOO_LARGE = auto()
    SPREAD_TOO_WIDE = auto()
    TOO_MANY_DATES = auto()
    CENTS_WITH_TWO_RATES = auto()

    NO_PAYMENT_FALLS_DUE = auto()
    AMOUNT_TOO_LARGE = auto()

    RATE_HAS_NO_EFFECT = auto()
    EVERY_RATE_ENDS_ABOVE = auto()
    EVERY_RATE_ENDS_BELOW = auto()

    BALANCE_NEVER_MOVES = auto()
    ALREADY_HAVE_MORE = auto()
    INTEREST_EXCEEDS_WITHDRAWAL = auto()
    INTEREST_EXCEEDS_REPAYMENT = auto()
    BALANCE_MOVES_AWAY = auto()
    BALANCE_LEVELS_OFF = auto()
    PRICES_OUTRUN_BALANCE = auto()
    TAKES_TOO_LONG = auto()


class Refusal(Exception):
    def __init__(self, reason: Reason) -> None:
        super().__init__(reason.name)
        self.reason = reason
