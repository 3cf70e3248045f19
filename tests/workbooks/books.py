"""Downloading a workbook, and changing its cells as a person would."""

import io
from typing import NamedTuple

import openpyxl


def download(client, path, query, *, cached=False):
    reply = client.get(f"{path}/schedule.xlsx?{query}")
    assert reply.status_code == 200, (query, reply.text)
    return openpyxl.load_workbook(io.BytesIO(reply.data), data_only=cached)


def named(book, name):
    ((sheet, address),) = book.defined_names[name].destinations
    return book[sheet][address.replace("$", "")]


def shaded(book):
    return [name for name in book.defined_names if named(book, name).fill.patternType]


class Changed(NamedTuple):
    """A workbook with other values in some named cells. Many can share one, since loading it is slow."""

    book: openpyxl.Workbook
    values: dict

    def save(self, path):
        before = {name: named(self.book, name).value for name in self.values}
        self._fill(self.values)
        self.book.save(path)
        self._fill(before)

    def _fill(self, values):
        for name, value in values.items():
            named(self.book, name).value = value
