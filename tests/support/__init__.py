"""Helpers for the tests: plans to try, readers of pages, and the programs that tests start."""
