"""Finding the period in a typed rate or amount, such as the “a month” of `0.5% a month`."""

import re
from typing import NamedTuple

from .numbers import ParseError, normalize_text


class _Spellings(NamedTuple):
    """The ways to write one period, each as a pattern."""

    name: str  # as a page writes it after “a”
    noun: str  # follows “a”, “per”, “each” or “every”
    adverb: str
    letter: str = ""  # follows “per” or a slash
    abbreviation: str = ""


# By the number of periods in a year. Longer phrases come first, so that “half year” is not read as “year”.
_PERIODS = {
    2: _Spellings(
        "half-year",
        noun="half[ -]?(?:a )?(?:year|yr)|(?:6|six)[ -]?(?:months?|mths?|mos?)|semester",
        adverb="(?:half|semi)[ -]?(?:yearly|annual(?:ly)?)|(?:6|six)[ -]monthly|twice (?:a year|yearly)",
    ),
    24: _Spellings("half-month", noun="half[ -]?month", adverb="semi[ -]?monthly|twice (?:a month|monthly)"),
    13: _Spellings("four-week period", noun="(?:4|four)[ -]?(?:weeks?|wks?)", adverb="(?:4|four)[ -]weekly"),
    26: _Spellings(
        "fortnight",
        noun="fortnight|f/?n|(?:2|two|other|second)[ -]?(?:weeks?|wks?)(?: period)?",
        adverb="fortnightly|(?:bi|two)[ -]?weekly",
        abbreviation=r"p[./]?f",
    ),
    4: _Spellings(
        "quarter",
        noun="quarter|qtr|qrtr|(?:3|three)[ -]?(?:months?|mths?|mos?)",
        adverb="quarterly|qtrly|qtly",
        letter="q",
        abbreviation=r"p[./]?q",
    ),
    1: _Spellings(
        "year",
        noun="year|yr|annum|ann|(?:12|twelve)[ -]?(?:months?|mths?|mos?)",
        adverb="yearly|yrly|annual(?:ly|i[sz]ed)?",
        letter="y|a",
        abbreviation=r"p[./]? ?a|p[./]?y",
    ),
    12: _Spellings(
        "month",
        noun="(?:calendar )?month|mo?nth|mth|mon|mo|mensem",
        adverb="monthly|mthly",
        letter="m",
        abbreviation=r"p\.?c\.?m|p[./]? ?m|p\.? ?mo",
    ),
    52: _Spellings("week", noun="week|wk", adverb="weekly|wkly", letter="w", abbreviation=r"p[./]? ?w"),
    365: _Spellings("day", noun="day|diem", adverb="daily", letter="d", abbreviation=r"p[./]?d"),
}

# A word starts after anything but a letter, or straight after the scale of an amount: 50kpa, 12 LPA.
_WORD_START = r"(?:(?<![^\W\d])|(?<=[\d ][kl]))"
_WORD_END = r"(?![^\W\d])\.?"
_PER = rf"(?:/ ?|{_WORD_START}(?:per[ -]?|p/))"
_EACH = rf"{_WORD_START}(?:once )?(?:an?|(?:for )?(?:each|every)|ea\.?|by the)[ -]"
_COMPOUNDED = re.compile(r",? ?\bcompound(?:ed|ing)?\b", re.IGNORECASE)


class Period(NamedTuple):
    """The period that was typed with a rate or an amount."""

    per_year: int
    is_adverb: bool = False  # such as “monthly”, which after a rate may say how often it is compounded
    is_compounding: bool = False  # typed as “compounded monthly”


def _compile_patterns() -> list[tuple[re.Pattern[str], Period]]:
    """Return a pattern for each spelling of each period, in the order in which to try them."""
    patterns = []
    for per_year, spellings in _PERIODS.items():
        phrases = [
            f"(?:{_PER}|{_EACH})(?:{spellings.noun})",
            # A noun needs no “per” after the number, unless it starts with a count, as “6 months” does.
            rf"(?:(?<=[\d%])|(?<=\S ))(?!\d)(?:{spellings.noun})(?=\.?$)",
        ]
        if spellings.letter:
            phrases.append(f"{_PER}(?:{spellings.letter})")
        if spellings.abbreviation:
            phrases.append(f"{_WORD_START}(?:{spellings.abbreviation})")
        patterns.append((f"{_WORD_START}(?:{spellings.adverb})", Period(per_year, is_adverb=True)))
        patterns.append(("|".join(phrases), Period(per_year)))
    return [(re.compile(f"(?:{text}){_WORD_END}", re.IGNORECASE), period) for text, period in patterns]


_PATTERNS = _compile_patterns()


def split_period(text: str) -> tuple[str, Period]:
    """Return the text without the period that it names, and that period. Raise ParseError if it names none.

    >>> [(rest, period.per_year) for rest, period in map(split_period, ("£250 pcm", "Weekly $90", "2%/qtr"))]
    [('£250', 12), ('$90', 52), ('2%', 4)]
    """
    rate, *compounding = _COMPOUNDED.split(normalize_text(text), maxsplit=1)
    if not compounding:
        return _remove_period(rate)

    rest, period = _remove_period(compounding[0])
    if rest:
        raise ParseError
    if _names_period_of(rate, 1):
        rate, _ = _remove_period(rate)
    elif _names_period_of(rate, period.per_year):
        # “2% a month, compounded monthly” says no more than “2% a month”.
        rate, _ = _remove_period(rate)
        return rate, Period(period.per_year)
    return rate, period._replace(is_compounding=True)


def names_period(text: str) -> bool:
    """Return whether text has a period in it."""
    return any(pattern.search(text) for pattern, _ in _PATTERNS)


def describe_period(per_year: int) -> str:
    """Return the words that follow a rate or an amount, which `split_period` reads back: `a month`."""
    return "every 4 weeks" if per_year == 13 else f"a {_PERIODS[per_year].name}"


def _remove_period(text: str) -> tuple[str, Period]:
    for pattern, period in _PATTERNS:
        if match := pattern.search(text):
            rest = f"{text[: match.start()]} {text[match.end() :]}"
            # The period may have stood in brackets, or beside a comma or a colon.
            rest = re.sub(r"\( *\)|, +$|^ *[,:] ", " ", rest)
            return " ".join(rest.split()), period
    raise ParseError


def _names_period_of(text: str, per_year: int) -> bool:
    return any(pattern.search(text) for pattern, period in _PATTERNS if period.per_year == per_year)
