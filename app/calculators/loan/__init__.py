"""A loan, as its lender works it."""

from ..calculator import Calculator
from .form import LoanForm, tidy
from .formula import working_of
from .links import carry
from .report import report_on
from .report.what_if import what_if
from .service import calculate

CALCULATOR = Calculator(
    name="loan",
    path="/loan",
    title="Loan",
    form=LoanForm,
    examples={
        "payment": "amount=250000&rate=6&years=30",
        "amount": "solve=amount&payment=1500&rate=6&years=30",
        "time": "solve=time&amount=5000&payment=200&rate=20",
        "rate": "solve=rate&amount=20000&payment=400&years=5",
        "balloon": "solve=balloon&amount=30000&payment=400&rate=7&years=4",
    },
    scenarios={
        "Mortgage": "amount=320000&rate=6.5&years=30&fees=3000&change1=rate&after1=5&amount1=7.5",
        "Car loan with a balloon": "amount=28000&rate=7.9&years=4&balloon=11000",
        "Credit card": "solve=time&amount=5000&payment=150&rate=22.9",
        "Overpaying": "amount=320000&rate=6.5&years=30&change1=extra&after1=0&amount1=250",
    },
    calculate=calculate,
    carry=carry,
    tidy=tidy,
    report=report_on,
    what_if=what_if,
    working=working_of,
)
