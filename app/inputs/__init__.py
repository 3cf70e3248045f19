"""Reading what people type, and the WTForms fields and base form that are built on that.

This package knows no calculator. Each calculator subclasses `CalculatorForm`, and builds its own plan.

    query.py       a query string as a list of names and values
    currencies.py  currency codes, symbols and the signs that people type
    numbers.py     parsing and writing numbers
    lengths.py     parsing and writing lengths of time
    locales.py     language tags, and how each locale writes numbers and money
    dates.py       parsing and writing dates and months
    periods.py     finding a period such as “a month” in a rate or an amount
    unreadable.py  saying why some text is not a number
    fields.py      the form fields and their validators
    units.py       converting other units and dates to those of a plan
    form.py        the base class of every calculator's form, and of its repeated rows
"""
