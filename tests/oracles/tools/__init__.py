"""Other calculators as their authors would write them: loops over floats, with none of the app's code.

Each module has `draw_inputs`, which makes a random plan, and a table of `TOOLS`. An entry has three parts:

- a function from the plan to the parameters that a person would give the app;
- a function from the plan to the figure that the tool shows;
- for each thing that the tool does differently, some words of the reason that `/explain` should give.
"""

import random
from typing import NamedTuple
from urllib.parse import urlencode

from . import lenders, planners, savings

# By the prefix of the calculator's routes.
BY_CALCULATOR = {"": savings, "/loan": lenders, "/retire": planners}


class Case(NamedTuple):
    """One tool's figure for one plan, and the causes of its difference from the app's."""

    name: str
    path: str
    query: str
    figure: float
    causes: list[str]


def sample(path, seed):
    """Yield a case for each of a calculator's tools, each on its own random plan."""
    module = BY_CALCULATOR[path]
    generator = random.Random(seed)
    for name, (build_params, compute_figure, causes) in module.TOOLS.items():
        plan = module.draw_inputs(generator)
        yield Case(name, path, urlencode(build_params(plan)), abs(compute_figure(plan)), causes)
