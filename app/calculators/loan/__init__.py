"""The loan calculator: the payment, amount, time, rate or balloon of a loan, worked as a lender would.

It has the same five parts as the other calculators:

- `form` declares the parameters and validates each of them.
- `service` turns a valid form into a `Loan`, and has `finance.loan` work out its `Result`.
- `links` writes a loan as a query string, and turns an answer into an input of the next question.
- `report` turns the result into what the page says: the answer, notes, charts, schedule and what-if table.
- `formula` shows the working: the formula for the unknown, with the person's numbers in it.

The answer's sentence is written in `templates/loan/endings/`, in one file for each way that a loan can end.
`report.answer.build_answer` picks the file and supplies the figures.
"""

from ..calculator import Calculator
from .form import LoanForm, normalize_form
from .formula import build_working
from .links import answer_as_input
from .report import LoanReport
from .report.what_if import build_what_if
from .service import calculate

CALCULATOR = Calculator(
    name="loan",
    url_prefix="/loan",
    title="Loan",
    form_class=LoanForm,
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
    answer_as_input=answer_as_input,
    normalize_form=normalize_form,
    build_report=LoanReport,
    build_what_if=build_what_if,
    build_working=build_working,
)
