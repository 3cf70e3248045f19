"""The plan's chance in markets that go up and down: in words, as safer amounts, and for the JSON."""

from decimal import Decimal

from ....finance.arithmetic import rounded
from ....finance.retirement.markets import SAFER_CHANCE, Markets
from ....finance.retirement.plan import Question
from ....report.report import Chance, Note
from ....report.sentences import Sentences
from ..links import query_for_plan
from .answer import RetirementContext

_sentences = Sentences("retirement/chance.txt")
_remedy_sentences = Sentences("retirement/answer.txt")


def count_tenths(chance: Decimal) -> int:
    """Return a percent as a number of markets in 10. A plan is never rounded up to being safe.

    >>> [count_tenths(Decimal(chance)) for chance in ("4.9", "5", "64.9", "79.9", "80", "94.9", "95")]
    [0, 1, 6, 7, 8, 9, 10]
    """
    tenths = int(rounded(chance / 10, 0))
    return min(tenths, SAFER_CHANCE // 10 - 1) if chance < SAFER_CHANCE else tenths


def describe_chance(markets: Markets) -> str:
    """Return the chance in words, such as "about 5 in 10"."""
    return _sentences.in_ten(count_tenths(markets.chance))


def build_chance(context: RetirementContext, markets: Markets) -> Chance:
    """Return what the answer card says of the chance. A plan that only just works gets the safer amounts."""
    is_safe = markets.chance >= SAFER_CHANCE
    month = markets.early_run_out_month
    # A plan that fails at a steady return says when it runs out, and has its own remedies.
    works = context.result.works
    early_age = ""
    if works and month is not None:
        # Months would claim more precision than a simulation has.
        early_age = str(rounded(Decimal(context.plan.age + month) / 12, 0))
    return Chance(
        words=_sentences.markets(describe_chance(markets)),
        sentence=_sentences.chance(describe_chance(markets), early_age),
        tenths=count_tenths(markets.chance),
        is_safe=is_safe,
        safer_plans=_link_safer_plans(context, markets) if works and not is_safe else [],
    )


def _link_safer_plans(context: RetirementContext, markets: Markets) -> list[Note]:
    """Return a link to the plan with the safer saving, and one with the safer spending, where they exist."""
    plan = context.plan._replace(question=Question.LASTS)
    formatter = context.formatter
    links = []
    if (saving := markets.safer_saving) is not None:
        action = _remedy_sentences.save(context, formatter.brief_money(saving))
        links.append(Note("", action, query_for_plan(plan._replace(saving=saving, saving_share=None))))
    if (spending := markets.safer_spending) is not None:
        action = _remedy_sentences.spend(formatter.brief_money(spending))
        links.append(Note("", action, query_for_plan(plan._replace(spending=spending))))
    return links
