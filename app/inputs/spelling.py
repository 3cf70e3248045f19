"""Numbers in English words, which no habit of commas and dots can misread."""

from decimal import Decimal

_SMALL = (
    *("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven"),
    *("twelve", "thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen"),
)
_TENS = ("", "", "twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety")
_LARGE = {10**9: "billion", 10**6: "million", 1000: "thousand", 100: "hundred"}


def spelled(value: Decimal) -> str:
    """
    >>> spelled(Decimal("10.000")), spelled(Decimal("-1.25")), spelled(Decimal(120_045))
    ('ten', 'minus one point two five', 'one hundred and twenty thousand and forty-five')
    """
    whole, _, decimals = f"{value.copy_abs():f}".partition(".")
    words = _whole(int(whole))
    if decimals := decimals.rstrip("0"):
        words += " point " + " ".join(_SMALL[int(digit)] for digit in decimals)
    return f"minus {words}" if value < 0 else words


def _whole(number: int) -> str:
    for size, name in _LARGE.items():
        if number >= size:
            count, rest = divmod(number, size)
            words = f"{_whole(count)} {name}"
            return f"{words}{' and' if rest < 100 else ''} {_whole(rest)}" if rest else words
    if number < 20:
        return _SMALL[number]
    return f"{_TENS[number // 10]}-{_SMALL[number % 10]}" if number % 10 else _TENS[number // 10]
