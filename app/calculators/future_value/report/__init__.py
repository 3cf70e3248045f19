"""A result as a Report. Whatever is said of how the plan ended comes from the engine's `Ending`."""

from ....finance.future_value.result import Result
from ....finance.future_value.schedule import Schedule
from ....report.report import Report
from ..form import PlanForm
from ..link import link_to
from .answer import answer_to, bars_of
from .chart import chart_of
from .data import figures_of
from .events import events_of
from .facts import facts_of, inputs_of, measures_of
from .notes import notes_on
from .schedule import schedule_of
from .told import writer_for


def report_on(form: PlanForm, result: Result) -> Report:
    rows = Schedule(result.account, by_period=form.schedule.data == "period")
    return Report(
        query=link_to(result),
        name=result.plan.name,
        write=writer_for(result.plan),
        ending=result.ending,
        answer=answer_to(result),
        bars=bars_of(result),
        notes=notes_on(form, result),
        charts=[chart_of(result, rows)],
        facts=facts_of(result),
        events=events_of(result),
        schedule=schedule_of(result, rows),
        inputs=inputs_of(result),
        measures=measures_of(result),
        figures=figures_of(result),
    )
