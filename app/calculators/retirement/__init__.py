"""The retirement calculator: am I on track, how much must I save, how much can I spend, and when can I stop?

It has the same five parts as the other calculators:

- `form` declares the parameters and validates them.
- `service` turns a valid form into a `Plan`, and has `finance.retirement` work out its `Result`.
- `links` writes a plan as a query string, and turns an answer into an input of the next question.
- `report` turns the result into what the page says: the answer, notes, chart, schedule and what-if table.
- `formula` shows the working: what the savings grow to, what the spending needs, and what follows.

The answer's sentence is written in `templates/retirement/endings/`, in one file for each way that a plan can
end. `report.answer.build_answer` picks the file and supplies the figures.
"""

from ..calculator import Calculator
from .form import RetirementForm, normalize_form
from .formula import build_working
from .links import answer_as_input
from .report import RetirementReport
from .report.what_if import build_what_if
from .service import calculate

_RATES = "rate=6&inflation=2.5"  # the return and inflation that most examples share

CALCULATOR = Calculator(
    name="retirement",
    url_prefix="/retire",
    title="Retirement",
    form_class=RetirementForm,
    examples={
        "lasts": f"age=35&retire=65&savings=50000&saving=800&spending=3000&{_RATES}",
        "saving": f"solve=saving&age=35&retire=65&savings=50000&spending=3000&{_RATES}",
        "spending": f"solve=spending&age=35&retire=65&savings=50000&saving=800&{_RATES}",
        "age": f"solve=age&age=35&savings=50000&saving=800&spending=3000&{_RATES}",
    },
    scenarios={
        "Starting out": (
            f"age=25&retire=67&saving=8&saving_as=percent&salary=50000&match=4&spending=2800&{_RATES}"
        ),
        "Mid-career with a pension": (
            f"solve=saving&age=45&retire=65&savings=120000&spending=3500&{_RATES}"
            "&change1=income&amount1=1600&at1=67"
        ),
        "Retiring early": f"solve=age&age=30&until=95&savings=100000&saving=3000&spending=3500&{_RATES}",
        "Already retired": (
            "solve=spending&age=70&retire=65&until=95&savings=400000&rate=4.5&inflation=2.5"
            "&change1=income&amount1=1800"
        ),
    },
    calculate=calculate,
    answer_as_input=answer_as_input,
    normalize_form=normalize_form,
    build_report=RetirementReport,
    build_what_if=build_what_if,
    build_working=build_working,
)
