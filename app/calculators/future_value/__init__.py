"""The future value calculator: what a starting amount and regular payments grow to.

Given a target, it solves instead for the starting amount, the payment, the rate, the time, or the amount
of one change to the plan. The mathematics is in `finance/future_value/`. This package has five parts:

    form.py      reads and checks the query's parameters
    service.py   turns a valid form into a `Plan`, and asks the engine for its `Result`
    links.py     writes a plan back as a query string
    report/      says what the page shows: the answer, notes, key facts, chart and schedule
    formula/     shows how the answer is worked out, and how to check it with other tools

The answer's sentence ("Starting with $10,000 and paying in $500…") is written in
`templates/future_value/endings/`, which has a file for each way that a plan can end. Those files share
the phrases in `templates/future_value/phrases.txt`, and `report/answer.py` gives them their figures.

`CALCULATOR` hands the parts to the code that all three calculators share, in `calculators/calculator.py`.
"""

from ..calculator import Calculator
from .form import FutureValueForm, normalize_form
from .formula import build_working
from .links import answer_as_input
from .report import FutureValueReport
from .report.what_if import build_what_if
from .service import calculate

CALCULATOR = Calculator(
    name="future_value",
    url_prefix="",
    title="Future value",
    form_class=FutureValueForm,
    examples={
        "fv": "pv=10000&pmt=500&rate=7&years=20",
        "pmt": "solve=pmt&fv=100000&rate=7&years=20",
        "time": "solve=time&fv=100000&pmt=500&rate=7",
        "rate": "solve=rate&fv=250000&pmt=500&years=20",
        "pv": "solve=pv&fv=100000&rate=7&years=20",
    },
    scenarios={
        "College fund": "solve=pmt&fv=120000&pv=5000&rate=5&years=18",
        "House deposit": "solve=time&fv=60000&pv=8000&pmt=900&rate=4",
        "Stop saving early": "pmt=400&rate=7&years=35&change1=payment&after1=10&amount1=0",
        "Drawing down": "solve=time&fv=0&pv=500000&pmt=-4000&rate=5&at_zero=stop",
        "Lump sum": "pv=10000&rate=7&years=10&compounding=annually",
        "Worth today": "solve=pv&fv=50000&rate=5&years=10&compounding=annually",
        "What did I earn?": (
            "solve=rate&fv=21500&pv=10000&start=2021-03-15&years=2025-09-30&compounding=annually"
            "&change1=once&after1=2022-06-01&amount1=5000&change2=once&after2=2023-11-20&amount2=2500"
            "&change3=once&after3=2024-08-05&amount3=-2000"
        ),
    },
    calculate=calculate,
    answer_as_input=answer_as_input,
    normalize_form=normalize_form,
    build_report=FutureValueReport,
    build_what_if=build_what_if,
    build_working=build_working,
)
