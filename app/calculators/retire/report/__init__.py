"""A result as a Report."""

from ....finance.retirement.result import Result
from ....report.report import Report
from ..form import RetirementForm
from ..link import query_of
from .answer import answer_to, bars_of, remedies_for
from .chart import chart_of
from .data import figures_of
from .facts import events_of, facts_of, inputs_of, measures_of
from .notes import notes_on
from .schedule import schedule_of
from .told import Told


def report_on(form: RetirementForm, result: Result) -> Report:
    told, remedies = Told(result), remedies_for(result)
    return Report(
        query=query_of(result.plan),
        name=result.plan.name,
        write=told.write,
        ending=result.ending,
        answer=answer_to(told, remedies),
        bars=bars_of(told),
        notes=notes_on(told),
        charts=[chart_of(told)],
        facts=facts_of(told),
        events=events_of(told),
        schedule=schedule_of(result, by_month=form.schedule.data == "period"),
        inputs=inputs_of(told),
        measures=measures_of(told),
        figures=figures_of(result, remedies),
    )
