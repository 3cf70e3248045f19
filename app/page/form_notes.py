"""What the form says about itself. It comes from the boxes, so it shows even while the plan has no result."""

from ..inputs.form import PlanForm
from ..words.calendar import Calendar


def assumptions_line(form: PlanForm) -> str:
    """“Paid monthly, at the end · Interest added monthly · No inflation · No step-up · USD”."""
    timing = "at the start" if form.timing.data == "begin" else "at the end"
    paid, added = (it.choices.get(it.data or "", "?").lower() for it in (form.frequency, form.compounding))
    if form.in_periods:
        parts = [f"Paid {timing} of each period"]
    else:
        parts = [
            f"Paid {paid}, {timing}",
            "Simple interest" if form.compounding.data == "never" else f"Interest added {added}",
        ]
    parts.append(f"Inflation {_percent(form.inflation.text)}" if form.inflation.data else "No inflation")
    if form.growth_as.data == "inflation":
        parts.append("Step-up with inflation")
    else:
        parts.append(f"Step-up {_percent(form.growth.text)}" if form.growth.data else "No step-up")
    if form.fv_real.data == "yes" and form.solve.data != "fv":
        parts.append("Target in today’s money")
    return " · ".join([*parts, form.currency.text])


def _percent(text: str) -> str:
    return f"{text}%" if text[-1:].isdigit() else text


def calendar_in(form: PlanForm) -> Calendar:
    """For the ages and dates beside the form's boxes, which show even while the plan has no result."""
    if form.in_periods:
        return Calendar(None, None)
    return Calendar(form.start.data, None if form.age.errors else form.age.data)
