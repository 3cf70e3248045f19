"""A loan's result as a Report."""

from ....finance.loan.result import Result
from ....report.report import Report
from ..form import LoanForm
from ..link import query_of
from .answer import answer_to, bars_of
from .facts import facts_of, figures_of, inputs_of, measures_of
from .notes import events_of, notes_on
from .schedule import charts_of, schedule_of
from .told import writer_for


def report_on(form: LoanForm, result: Result) -> Report:
    return Report(
        query=query_of(result.loan),
        name=result.loan.name,
        write=writer_for(result.loan),
        ending=result.ending,
        answer=answer_to(result),
        bars=bars_of(result),
        notes=notes_on(form, result),
        charts=charts_of(result),
        facts=facts_of(result),
        events=events_of(result),
        schedule=schedule_of(result, by_period=form.schedule.data == "period"),
        inputs=inputs_of(form, result),
        measures=measures_of(result),
        figures=figures_of(result),
    )
