"""The three calculators. Each is a folder that turns a query into a Report, and has the same five parts.

- `form` collects and validates the parameters.
- `service` turns the form into a frozen plan, and hands it to the engine in `finance/`.
- `links` writes a plan back as its canonical query.
- `report` says what the result means: the answer, notes, facts, chart, what-if and schedule.
- `formula` shows the working.

`calculator.py` has `evaluate`, which runs the form, the service and the report of any of them. The view asks
for the formula and the what-if, where it shows them.
"""

from . import future_value, loan, retirement
from .calculator import AnyCalculator

# In the order of the site's header.
CALCULATORS: tuple[AnyCalculator, ...] = (future_value.CALCULATOR, loan.CALCULATOR, retirement.CALCULATOR)
