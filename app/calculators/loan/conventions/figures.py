"""The figures of a loan that people quote."""

from ....explain.subject import Figure
from ....finance.loan.plan import Unknown
from ....inputs.quoted import Unit
from ....report.wording import Wording

_say = Wording("loan/conventions.txt")

PAYMENT = Figure("payment", "payment", 0.5)
LATER_PAYMENT = Figure("payment", "payment after the change", 0.3)
LAST = Figure("last_payment", "last payment", 0.1)
AMOUNT = Figure("amount", "amount borrowed", 0)
INTEREST = Figure("interest", "total interest", 0.7)
TOTAL = Figure("total_paid", "total paid", 0.5)
SAVED = Figure("interest_saved", "interest saved", 0.7)
COUNT = Figure("payments", "number of payments", 0.2, Unit.COUNT)
TIME = Figure("payments", "time to repay", 0.05, Unit.YEARS)
COUNT_SAVED = Figure("payments_saved", "number of payments saved", 0.1, Unit.COUNT)
RATE = Figure("rate", "rate", 0, Unit.PERCENT)
APR = Figure("apr", "APR", 0.2, Unit.PERCENT)
EFFECTIVE_APR = Figure("effective_apr", "effective APR", 0.1, Unit.PERCENT)

FINANCE_CHARGE = INTEREST.recounted(_say.fees_as_interest(), 0.3)
TOTAL_BEFORE_FEES = TOTAL.recounted(_say.total_before_fees(), 0.3)
TOTAL_BEFORE_OVERPAYMENTS = TOTAL.recounted(_say.total_before_overpayments(), 0.03)
PERIOD_RATE = RATE.recounted(_say.rate_for_a_period(), 0.1)
AVERAGE_APR = APR.recounted(_say.average_apr(), 0.03)

ANSWERS = dict(zip(Unknown, (PAYMENT, AMOUNT, COUNT, RATE, LAST), strict=True))
