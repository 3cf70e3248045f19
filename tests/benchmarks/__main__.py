"""Measures and prints; asserts nothing about time. Run with `make benchmark`."""

import platform

import psutil

from .explaining import report_explaining
from .load import report_load
from .pages import report_pages, report_worst
from .phone import report_phone, report_typing

if __name__ == "__main__":
    print(f"Python {platform.python_version()}, {platform.machine()}, {psutil.cpu_count()} cores")
    report_pages()
    report_worst()
    report_phone()
    report_typing()
    report_load()
    report_explaining()
