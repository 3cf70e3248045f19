"""The retirement engine: saving until retirement and spending after it, month by month.

    plan.py    the question (`Plan`), its limits, and the reasons that it may have no answer
    walk.py    the model: each month's cash flow and growth, and the balances that follow from them
    solve.py   finds the saving, the spending or the retirement age
    result.py  `project`, the entry point, and the `Result` that it returns
    markets.py how that plan fares when returns go up and down

Ages are whole months since birth, and rates are effective fractions a year (0.07 for 7%). Month 0 is now,
and money moves at the end of each month. Nothing is rounded on the way. A plan "works" if its balance
never falls below zero, and ends with at least what is to be left.
"""
