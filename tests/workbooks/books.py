"""Downloading a workbook, and editing its cells as a person would."""

import io
from typing import NamedTuple

import openpyxl


def download(client, path, query, *, cached=False):
    """Return a plan's workbook. With `cached`, a formula's cell holds the stored figure, not the formula."""
    reply = client.get(f"{path}/schedule.xlsx?{query}")
    assert reply.status_code == 200, (query, reply.text)
    return openpyxl.load_workbook(io.BytesIO(reply.data), data_only=cached)


def named_cell(book, name):
    """Return the cell that has this defined name."""
    ((sheet, address),) = book.defined_names[name].destinations
    return book[sheet][address.replace("$", "")]


def shaded_names(book):
    """Return the names of the cells that the workbook invites a person to change."""
    return [name for name in book.defined_names if named_cell(book, name).fill.patternType]


class EditedBook(NamedTuple):
    """A workbook with new values in some named cells.

    Loading is slow, so many of these can share one workbook: the values are in it only while it is saved.
    """

    book: openpyxl.Workbook
    values: dict

    def save(self, path):
        originals = {name: named_cell(self.book, name).value for name in self.values}
        self._fill(self.values)
        self.book.save(path)
        self._fill(originals)

    def _fill(self, values):
        for name, value in values.items():
            named_cell(self.book, name).value = value
