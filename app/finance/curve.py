"""A plan's course in few enough points to draw, with every corner kept."""

from math import ceil

from .account import Account
from .arithmetic import precise
from .plan import ChangeKind
from .schedule import Schedule, Totals, totals_at

MAX_SAMPLES = 60


def curve_of(schedule: Schedule, until: Account | None = None) -> list[tuple[int, Totals]]:
    """Ticks and totals, as far as `until` runs. A one-off amount has a point before it and one after."""
    account, line = schedule.account, schedule.account.timeline
    end = (until or account).end
    rows = schedule.row_of(end) if line.end else 0
    changes = [(line.tick(change.after), change.kind) for change in account.plan.changes_in_term]
    corners = {tick for tick, _ in changes if tick <= min(end, account.end)}
    sampled = {number: schedule.tick(number) for number in range(0, rows, ceil(rows / MAX_SAMPLES) or 1)}
    sampled = {number: tick for number, tick in sampled.items() if tick != end and tick not in corners}
    points = list(zip(sampled.values(), schedule.totals(list(sampled)), strict=True))
    with precise(account.digits):
        points += [(tick, totals_at(account, tick, account.before_changes(tick))) for tick in corners]
        jumps = {tick for tick, kind in changes if kind is ChangeKind.ONCE and tick in corners}
        for tick in {*jumps, end, min(end, account.end)}:
            position = account.until_the_end(tick, tick)
            points.append((tick, totals_at(account, tick, position)))
    return sorted(points, key=lambda point: point[0])
