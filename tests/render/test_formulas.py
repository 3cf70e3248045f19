from decimal import Decimal

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from app.inputs.locales import number_format_for
from app.render.formulas import as_excel, as_mathml, as_text
from app.report.formulas import Number, Operation, Step, Symbol, call, number

from ..support.programs import share_of_examples
from ..support.reading import drawn_lines, evaluate, value_of

VALUES = {"x": Decimal("1.5")}
x = Symbol("x")

trees = st.recursive(
    st.sampled_from(
        [x, *(Number(Decimal(digits)) for digits in ("2", "-3", "0.25", "-0.5", "1234.5678901234"))]
    ),
    lambda parts: (
        st.builds(Operation, st.sampled_from(["+", "-", "*", "/", "over", "^"]), parts, parts)
        | st.builds(call, st.sampled_from(["ln", "exp"]), parts)
    ),
    max_leaves=8,
)


@given(trees)
@share_of_examples(4)
def test_text_mathml_and_a_spreadsheets_formula_all_mean_the_tree(tree):
    try:
        expected = value_of(tree, VALUES)
    except ArithmeticError:
        expected = None
    assume(expected is not None and abs(expected) < 10**30)
    (drawn,) = drawn_lines(as_mathml(Step("", "y", [tree]), number_format_for("en-US", "USD")))
    for written in (as_text(tree), as_excel(tree), drawn):
        assert evaluate(written, VALUES) == pytest.approx(
            expected, rel=Decimal("1e-40"), abs=Decimal("1e-40")
        )


@pytest.mark.parametrize(
    ("tree", "formula"),
    [
        (number(-2) ** x, "(-2)^x"),
        (x ** (x**x), "x^(x^x)"),
        ((x**x) ** x, "(x^x)^x"),
        (x - number(-2), "x-(-2)"),
    ],
)
def test_brackets_settle_what_spreadsheets_and_calculators_read_differently(tree, formula):
    assert as_excel(tree) == as_text(tree).replace(" ", "") == formula
