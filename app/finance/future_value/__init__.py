"""The future value engine. `result.project(plan)` answers a `Plan` with a `Result`.

For example, 10,000 now and 100 a month, at 7% a year compounded monthly, for 10 years:

>>> from decimal import Decimal
>>> from fractions import Fraction
>>> from .plan import Plan
>>> from .result import project
>>> plan = Plan(pv=Decimal(10_000), pmt=Decimal(100), rate=Decimal("0.07"), term=Fraction(10))
>>> project(plan).future_value
Decimal('37405.09')

Where the future value is computed
----------------------------------

With a rate of i a period, and a payment at the end of each of N periods:

    FV = PV × (1 + i)^N + PMT × ((1 + i)^N − 1)/i        or PV + PMT × N when i is 0

`FormulaAccount._advance` in formula_account.py applies this, once for each stage of the plan. The power
comes from `Growth.power` in ../rates.py. The payments' term comes from `Stream.worth` in timeline.py, which
calls `geometric_sum` in ../arithmetic.py.

Simple interest, and interest rounded to whole cents, do not follow that formula. For those plans,
`BankAccount._walk` in bank_account.py adds the interest date by date.

Either way the answer is `account.closing.balance`, which `project` rounds to `Result.future_value`.

The files, in the order that a plan passes through them
-------------------------------------------------------

1. plan.py             The question, `Plan`, and the reasons why it may have no answer.
2. solve.py            Fills in the unknown, unless that is the future value. It solves for amounts itself,
                       and calls solve_rate.py or solve_time.py. All three try plans out with steps 3 to 5.
3. account_factory.py  Chooses the kind of account, and the number of digits that it needs.
4. timeline.py         Lays the plan out as streams and stages, and converts its rates.
5. account.py          `Account`, the balance through time. There are two kinds:
   formula_account.py  by formula, with formula_search.py to find when a balance is first reached;
   bank_account.py     date by date.
6. result.py           Rounds the account's figures into a `Result`. Its `project` runs steps 2 to 6.
7. schedule.py         Reads the rows of the table and the points of the chart from the account.

Terms
-----

tick      The unit of time inside the engine. Each plan divides the year into enough ticks for all its dates
          to be whole numbers. Dates fall on even ticks, so `tick - 1` means "just before".
stream    A series of evenly spaced amounts of one sign: regular payments, yearly amounts, or a single
          one-off amount.
stage     A stretch of time with one rate and one set of streams. A plan with no changes has one stage.
change    Something that happens part-way through a plan: a one-off or yearly amount, a new payment or a
          new rate. It starts a new stage.
period    The time from one regular payment to the next.
lump      Money that is not a regular payment: the starting amount, and one-off and yearly amounts.
crossing  An amount that takes the balance to zero or through it.
through   The last tick whose amounts are counted. A balance "at tick t, through t − 1" has earned interest
          up to t, but leaves out the amounts that are due at t.
real      In today's money, that is, adjusted for inflation.

Amounts have the saver's signs: savings and deposits are positive, and debts and withdrawals are negative.
Rates are fractions a year, and times outside the timeline are years.
"""
