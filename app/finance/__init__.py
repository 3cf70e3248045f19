"""The mathematics of the three calculators. It holds no text for people.

It uses only the standard library, apart from NumPy in retirement/markets.py.

Each calculator has an engine of its own. An engine takes a frozen plan, solves for the unknown if there
is one, and returns a frozen result, or raises its `NoSolution` with a `Reason`.

    future_value/   savings and debts that grow with interest; its `__init__.py` is a map of the engine
    loan/           a loan's payments, its amortization schedule and its APR
    retirement/     saving until retirement, and spending after it

The modules beside them are shared:

    arithmetic.py   Decimal precision, the rounding rule and geometric sums
    rates.py        compounding frequencies, and `Growth`, the factor by which money grows
    dates.py        steps through the calendar, and day counts
    roots.py        root finding, for the rates that no formula gives
    ending.py       `Ending`, which says how and when a plan ended
    limits.py       the largest amounts, rates and terms that a plan may have

Units, unless a docstring says otherwise:

- Money is a `Decimal`. Compute with it inside `arithmetic.decimal_context()`, and round it only with
  `arithmetic.rounded`.
- A rate is a fraction a year: `Decimal("0.07")` is 7%.
- A length of time is an exact `Fraction` of years, since a month is not a finite decimal.

The future value formula itself is applied in `future_value/formula_account.py`.
"""
