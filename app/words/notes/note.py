"""A remark under the answer, which may offer another plan."""

from typing import NamedTuple


class Note(NamedTuple):
    text: str
    action: str = ""
    query: str = ""  # the plan that the action opens
