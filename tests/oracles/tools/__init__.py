"""Other calculators as their authors would write them: loops over floats, with nothing of ours in them."""

import random
from typing import NamedTuple
from urllib.parse import urlencode

from . import lenders, planners, savings

BY_CALCULATOR = {"": savings, "/loan": lenders, "/retire": planners}


class Case(NamedTuple):
    name: str
    path: str
    query: str
    figure: float
    causes: list[str]


def sample(path, seed):
    """Each of a calculator's tools once, on a plan of its own."""
    tools, pick = BY_CALCULATOR[path], random.Random(seed)
    for name, (plan, figure, causes) in tools.TOOLS.items():
        it = tools.draw_inputs(pick)
        yield Case(name, path, urlencode(plan(it)), abs(figure(it)), causes)
