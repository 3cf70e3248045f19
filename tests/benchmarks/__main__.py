"""Run every benchmark and print its figures. Nothing here fails for being slow. Run with `make benchmark`."""

import platform

import psutil

from .explaining import report_explaining
from .load import report_load
from .markets import report_markets
from .pages import report_pages
from .phone import report_phone, report_typing
from .waiting import report_waiting
from .worst import report_worst

if __name__ == "__main__":
    print(f"Python {platform.python_version()}, {platform.machine()}, {psutil.cpu_count()} cores")
    report_pages()
    report_markets()
    worst_urls = report_worst()
    report_phone()
    report_typing()
    report_load(worst_urls)
    report_waiting()
    report_explaining()
