"""The formulas of compound interest that the calculators share.

A rate of None is one of 0%, for which the usual formula would divide by zero.
"""

from .expr import ONE, Expr


def grown(rate: Expr | None, periods: Expr) -> Expr:
    return (ONE + rate) ** periods if rate else ONE


def annuity(rate: Expr | None, count: Expr, gap: Expr = ONE) -> Expr:
    """What so many amounts of 1, each `gap` periods apart, are worth on the date of the last."""
    if not rate or count is ONE:
        return count
    return (grown(rate, gap * count) - ONE) / (rate if gap is ONE else grown(rate, gap) - ONE)


def rising_annuity(rate: Expr | None, per_year: Expr, rise: Expr, years: Expr, *, keeps_pace: bool) -> Expr:
    """The same for yearly amounts that start at 1 and rise. They keep pace if they rise as money grows."""
    if years is ONE:
        return ONE
    if keeps_pace:
        return years * grown(rise, years - ONE)
    if not rate:
        return annuity(rise, years)
    lead = rate - rise if per_year is ONE else grown(rate, per_year) - (ONE + rise)
    return (grown(rate, per_year * years) - grown(rise, years)) / lead
