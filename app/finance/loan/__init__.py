"""The loan engine. It settles the agreement first, and then repays it with any changes.

    plan.py          the question (`Loan`), its limits, and the reasons that it may have no answer
    periods.py       due dates, each period's rate, and the present value of the payments to come
    amortization.py  the schedule, payment by payment, with overpayments and rate changes
    solve.py         the agreement: finds the payment, amount, term, rate or balloon
    apr.py           the US APR, and the effective APR of the EU and the UK
    result.py        `project`, the entry point, and the `Result` that it returns

Amounts are positive Decimals, and rates are fractions (0.07 for 7%). A "cent" is the smallest unit of the
loan's currency. Payments are numbered from 1, and "payment 0" is the start of the loan.
"""
