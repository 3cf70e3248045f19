"""What a plan costs to answer, so that optional extras can be left out of a slow one."""

from .plan import MAX_DATES, Plan, Solve

# In steps of an account: about half a second.
MOST_WORK = 40_000


def work_for(plan: Plan) -> int:
    """Roughly how many steps it takes to answer the plan's question once."""
    runs = 25 if plan.solve is Solve.RATE else 1 if plan.solve is Solve.FV else 3
    work = 6 * (len(plan.changes) + 1) * runs * (4 if plan.solve is Solve.RATE and plan.changes else 1)
    if plan.runs_by_date:
        dates = (
            MAX_DATES if plan.solve is Solve.TIME and not plan.stops else int(plan.term * plan.dates_a_year)
        )
        work += dates * (runs if plan.is_simple else 1)
    elif plan.frequency > 1 and (plan.has_two_rates or plan.fv_is_real) and (plan.growth or plan.changes):
        # Such a plan is searched a year at a time.
        work += 20 * (plan.max_term if plan.solve is Solve.TIME else int(plan.term))
    return work
