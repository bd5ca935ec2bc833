import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hbvrep import InputError
from hbvrep.model.expression import FUNCTIONS, Call, Chain, Name, Number, evaluate, to_text
from hbvrep.model.numeric import compile_function, evaluate_array
from hbvrep.model.parser import parse
from hbvrep.model.symbolic import from_sympy, to_sympy
from hbvrep.model.terms import terms, total

seeded = settings(derandomize=True, deadline=None, max_examples=150, database=None)
VALUES = {"a": 0.7, "lambda": 1.3, "I": 2.1, "β": 0.4}


def trees(functions=("sin", "tanh", "abs", "neg")):
    leaves = st.sampled_from([*map(Name, VALUES), Number(2.0), Number(0.5), Number(1e-3)])

    def grow(children):
        chains = st.tuples(
            st.sampled_from(["+", "-", "*", "+-", "-+", "**", "/", "*/"]),
            st.lists(children, min_size=3, max_size=3),
        )
        return (
            chains.map(lambda c: Chain(c[0], tuple(c[1][: len(c[0]) + 1])))
            | st.builds(lambda f, x: Call(f, (x,)), st.sampled_from(functions), children)
            | st.builds(lambda x: Call("pow", (x, Number(2.0))), children)
        )

    return st.recursive(leaves, grow, max_leaves=10).filter(lambda tree: defined(tree))


def defined(tree):
    try:
        parse(to_text(tree))
        return abs(evaluate(tree, VALUES)) < 1e6
    except (InputError, ArithmeticError):
        return False


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2^3^2", 512),
        ("-2**2", -4),
        ("2^-1", 0.5),
        ("8/4/2", 1),
        ("8 - 4 - 2", 2),
        ("1e-3 + .5 + 2.", 2.501),
        ("max(1, 5, 3) - min(0,5)", 5),
        ("cos(pi) + ln(exp(2))", 1),
        ("{1 + [2*3]}*2", 14),
        ("3 × 10⁻² − 1·2", -1.97),
        ("3² + ½", 9.5),
    ],
)
def test_arithmetic(text, value):
    assert evaluate(parse(text), {}) == pytest.approx(value)


@seeded
@given(trees())
def test_text_parses_back_to_the_same_tree(tree):
    assert parse(to_text(tree)) == tree


@seeded
@given(trees())
def test_every_backend_gives_the_same_value(tree):
    expected = pytest.approx(evaluate(tree, VALUES), rel=1e-6, abs=1e-9)
    assert evaluate_array(tree, VALUES) == expected
    assert compile_function((tree,), tuple(VALUES))(list(VALUES.values()))[0] == expected
    assert evaluate(total(terms(tree, frozenset(["I"]))), VALUES) == expected


@seeded
@given(trees(("sin", "neg")))
def test_sympy_round_trip_keeps_the_value(tree):
    back = parse(to_text(from_sympy(to_sympy(tree))))
    assert evaluate(back, VALUES) == pytest.approx(evaluate(tree, VALUES), rel=1e-6, abs=1e-9)


@settings(seeded, max_examples=600)
@given(
    st.text(max_size=30)
    | st.lists(st.sampled_from([*"+-*/^(),.e9 ", "S", "1", "__", "'", *FUNCTIONS])).map("".join)
)
def test_any_text_is_parsed_or_refused_cleanly(text):
    try:
        tree = parse(text)
    except InputError as error:
        assert str(error)
    else:
        assert parse(to_text(tree)) == tree


@pytest.mark.parametrize(
    "text",
    [
        "__import__('os').system('true')",
        "S.real",
        "open(x)",
        "lambda: 1",
        "[x for x in y]",
        "a if b else c",
        "a; b",
        "`a`",
    ],
)
def test_code_is_refused(text):
    with pytest.raises(InputError):
        parse(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("9^9^9", "limit"),
        ("S^9^9^9", "limit"),
        ("(((2*S)^100)^100)^100", "limit"),
        ("(" * 200 + "1" + ")" * 200, "nested"),
        ("-" * 200 + "1", "nested"),
        ("1+" * 1500 + "1", "limit"),
        ("S" * 6000, "limit"),
        ("1e999", "finite"),
        ("1/0", "zero"),
        ("log(-1)", "finite"),
        ("(-8)^0.5", "finite"),
        ("1.2×10−3", "superscript"),
        ("1½", r"missing '\*'"),
    ],
)
def test_limits_and_undefined_constants(text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text)


def test_a_long_sum_is_within_the_limits():
    assert math.isclose(evaluate(parse("+".join(["a"] * 900)), {"a": 1.0}), 900)
