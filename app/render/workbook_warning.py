"""The formula of the Warning cell: the checks that every workbook needs, around the calculator's own."""

from collections.abc import Iterator
from decimal import Decimal

from ..report.wording import Wording
from ..report.workbook import Entry, Workbook

_say = Wording("sections/workbook.txt")
_LONGEST_TEXT = 255  # in a formula


def warning_formula(workbook: Workbook, link: str) -> str:
    """It gives the first message that applies. A check that cannot be worked out means no answer."""
    address = link if len(link) <= _LONGEST_TEXT and '"' not in link else link.partition("?")[0]

    def linked(message: str) -> str:
        return f'HYPERLINK("{address[:_LONGEST_TEXT]}","{message}")'

    formula = '""'
    for condition, message in reversed(list(_checks(workbook))):
        formula = f"IF({condition},{linked(message)},{formula})"
    return f"IFERROR({formula},{linked(_say.no_answer())})"


def _checks(workbook: Workbook) -> Iterator[tuple[str, str]]:
    shaded = workbook.shaded
    if numbers := [entry.name for entry in shaded if not isinstance(entry.value, str)]:
        unlisted = [_is_unlisted(entry) for entry in shaded if entry.choices]
        yield _any(f"COUNT({','.join(numbers)})<{len(numbers)}", *unlisted), _say.unreadable()
    if held := [it for it in workbook.entries if it.name and not it.formula and it not in shaded]:
        yield _any(*map(_has_changed, held)), _say.not_followed()
    yield from workbook.warnings.items()
    if results := [entry.name for entry in workbook.results if entry.name and entry.formula]:
        yield _any(*(f"ISERROR({name})" for name in results)), _say.no_answer()


def _any(*conditions: str) -> str:
    return f"OR({','.join(conditions)})"


def _is_unlisted(entry: Entry) -> str:
    choices = (f'"{choice}"' if isinstance(choice, str) else choice for choice in entry.choices)
    return f"AND({','.join(f'{entry.name}<>{choice}' for choice in choices)})"


def _has_changed(entry: Entry) -> str:
    """By more than the digits that a spreadsheet keeps."""
    if not isinstance(entry.value, Decimal | int):
        return f'{entry.name}<>"{entry.value}"'
    value = float(entry.value)
    return f"ABS({entry.name}/{value:.15G}-1)>1E-13" if value else f"{entry.name}<>0"
