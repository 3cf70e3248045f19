"""Examples that load with one tap."""

from ..inputs.form import PlanForm

SCENARIOS = {
    "Retirement": "solve=pmt&fv=0&rate=6&years=55&inflation=2.5"
    "&change1=payment&after1=30&amount1=-3000&real1=yes&age=35",
    "Loan": "solve=pmt&fv=0&pv=-200000&rate=6&years=30&rounding=cents",
    "Overpay a mortgage": "pv=-250000&pmt=1539.29&rate=6.25&years=30&at_zero=stop&rounding=cents"
    "&change1=payment&after1=2&amount1=1800",
    "College fund": "solve=pmt&fv=120000&pv=5000&rate=5&years=18",
    "House deposit": "solve=time&fv=60000&pv=8000&pmt=900&rate=4",
    "Stop saving early": "pmt=400&rate=7&years=35&change1=payment&after1=10&amount1=0",
    "Drawing down": "solve=time&fv=0&pv=500000&pmt=-4000&rate=5&at_zero=stop",
    "Lump sum": "pv=10000&rate=7&years=10&compounding=annually",
    "Worth today": "solve=pv&fv=50000&rate=5&years=10&compounding=annually",
    "Textbook": "mode=periods&pv=1000&pmt=100&rate=0.5&periods=60",
}


def in_own_format(form: PlanForm) -> str:
    """What to add to an example's query, so that it keeps the person's currency and number format."""
    chosen = (field for field in (form.currency, form.locale) if field.data not in (None, field.default))
    return "".join(f"&{field.name}={field.data}" for field in chosen)
