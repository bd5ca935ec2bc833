import pickle

import numpy as np
import pytest
from matplotlib.mathtext import MathTextParser

from hbvrep import InputError, load_model
from hbvrep.model.expression import evaluate, to_text
from hbvrep.model.numeric import compile_function, evaluate_array, to_python
from hbvrep.model.parser import parse
from hbvrep.model.symbolic import from_sympy, symbol, to_sympy
from hbvrep.model.typeset import equations_latex
from hbvrep.solvers.control.graphs import graph

BASE = {
    "parameters": {"k": 1, "first": 2},
    "definitions": {"d": "2*k"},
    "equations": {"S": "-k*S", "I": "k*S"},
    "initial": {"S": 1, "I": 0},
    "controls": {"u": {}},
    "time": {"end": 10},
}
FULL = BASE | {
    "domain": ["k <= 1", "0.5 < d < 3"],
    "definitions": {"d": "piecewise(2*k, not(k > 3 or k == 2), ceil(k), k != 1, asin(floor(k)))"},
    "events": {
        "campaign": {"at": "first", "every": 4, "set": {"S": "0.8*S", "I": "I + 0.2*S"}},
        "twice": {"at": [0.5, 11], "set": {"S": 0}},
        "alarm": {"when": "I > 0.05", "set": {"k": 0.6}, "at_start": True, "simultaneous": True},
    },
    "terminal_cost": "I",
    "constraints": {"budget": {"integral": "u", "max": "5*first"}, "beds": {"always": "I", "min": 0}},
}
TIMES = [-1.5, 0.0, 1.0, 2.5, 4.0]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("piecewise(1, t < 0, 2, t <= 1, 3)", [1, 2, 2, 3, 3]),
        ("piecewise(1, 0 <= t < 4 and not t == 1, 0)", [0, 1, 0, 1, 0]),
        ("piecewise(1, t < 0 or t > 2 and t ≠ 4, 0)", [1, 0, 0, 1, 0]),
        ("piecewise(1, (t < 0 or t > 2) and (t + 1)*2 >= 10, 0)", [0, 0, 0, 0, 1]),
        ("2*piecewise(1/t, t > 0, 0)^2", [0, 0, 2, 0.32, 0.125]),
        ("floor(t) + 10*ceil(t)", [-12, 0, 11, 32, 44]),
        ("mod(t, 2)", [0.5, 0, 1, 0.5, 0]),
        ("tan(atan(t)) + sin(asin(t/4)) - cos(acos(t/4))", TIMES),
    ],
)
def test_every_backend_gives_the_same_values(text, expected):
    expr, expected = parse(text), pytest.approx(expected)
    assert parse(to_text(expr)) == expr
    assert [evaluate(expr, {"t": t}) for t in TIMES] == expected
    assert evaluate_array(expr, {"t": np.array(TIMES)}) == expected
    with np.errstate(all="ignore"):
        assert compile_function((expr,), ("t",))([np.array(TIMES)])[0] == expected
    assert [eval(to_python(expr, {"t": "t"}), vars(np) | {"t": t}) for t in TIMES] == expected
    assert [float(graph((expr,), ("t",))(t)) for t in TIMES] == expected
    assert [float(to_sympy(expr).subs(symbol("t"), t)) for t in TIMES] == expected
    assert [evaluate(from_sympy(to_sympy(expr)), {"t": t}) for t in TIMES] == expected


def test_the_new_words_are_still_free_as_names():
    values = {"and": 2, "or": 3, "not": 5, "floor": 7, "piecewise": 11, "mod": 13}
    assert evaluate(parse("not - and*or + floor*piecewise + mod"), values) == 89
    assert evaluate(parse("piecewise(1, not > and and or < not, 0)"), values) == 1


def test_a_piece_that_is_ruled_out_may_be_undefined():
    model = load_model(BASE | {"definitions": {"d": "piecewise(1/k, k > 0, 7)"}}).with_values({"k": 0})
    assert model.value(parse("d")) == 7
    with pytest.raises(InputError, match="divides by zero"):
        load_model(BASE | {"definitions": {"d": "piecewise(1/k, k < 2, 7)"}}).with_values({"k": 0})


def test_a_function_of_time_is_its_name():
    assert parse("S(t)*I(x, t) + sin(t)") == parse("S*I + sin(t)")
    typed = {"definitions": {"d(t)": "2*k"}, "equations": {"S(t)": "-k*S(t)", "I": "k*S(t)"}}
    assert load_model(BASE | typed) == load_model(BASE)


def test_every_part_survives_a_copy_and_can_be_typeset():
    model = load_model(FULL)
    assert load_model(model.to_dict()) == pickle.loads(pickle.dumps(model)) == model.pruned() == model
    assert model.changed_by_events == ("k",)
    assert model.value(model.constraints["budget"].max) == 10
    lines = equations_latex(model)
    assert len(lines) == 10
    for left, right in lines:
        MathTextParser("path").parse(f"${left} = {right}$")


def test_event_times_follow_the_parameters():
    model = load_model(FULL)
    assert model.event_times("campaign", 10) == [2, 6, 10]
    assert model.with_values({"first": 3}).event_times("campaign", 10) == [3, 7]
    assert model.event_times("twice", 10) == [0.5]
    tenths = load_model(BASE | {"events": {"e": {"at": 0, "every": 0.1, "set": {"S": 1}}}})
    assert tenths.event_times("e", 0.3) == [0, 0.1, 0.2, 0.3]


def rate(text):
    return {"equations": {"S": text, "I": 0}}


def event(**keys):
    return {"events": {"e": {"set": {"S": 0}} | keys}}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (rate("S*I(t - k)"), "delays are not supported"),
        (rate("S*I(-k + t)"), "delays are not supported"),
        (rate("delay(I, 2)"), "delays are not supported"),
        (rate("S[i]*I"), "indexed groups"),
        (rate("sum(I)"), "indexed groups"),
        (rate("k*S*dW"), "noise is not supported"),
        ({"noise": {"S": 1}}, "noise is not supported"),
        ({"order": 0.9}, "fractional orders"),
        ({"equations": {"D^alpha S": 1}}, "fractional orders"),
        ({"equations": {"S[i]": 1}}, "indexed groups"),
        (rate("k(1 - S)"), r"missing '\*'"),
        (rate("k*(t > 2)"), r"write piecewise\(1, t > 2, 0\)"),
        (rate("piecewise(1, t > 2)"), "the value otherwise"),
        (rate("piecewise(t > 2, 1, 0)"), "expected a number"),
        (rate("piecewise(1, k, 0)"), "expected a condition"),
        ({"domain": ["S < 1"]}, "domain cannot depend on 'S'"),
        ({"terminal_cost": "u"}, "cannot depend on 'u'"),
        (event(), "one of 'at' and 'when'"),
        (event(at=1, when="S < 1"), "one of 'at' and 'when'"),
        (event(every=1), "needs 'at'"),
        (event(at="S"), "at cannot depend on 'S'"),
        (event(at=-1), "before time 0"),
        (event(at=0, every=0), "above 0"),
        (event(at=0, every=1e-9), "past the limit"),
        (event(at=1, set={"d": 1}), "'d' is neither"),
        (event(at=1, set={"s": 1}), "Did you mean 'S'"),
        ({"constraints": {"c": {"always": "I"}}}, "'min', 'max' or both"),
        ({"constraints": {"c": {"always": "I", "final": "I", "max": 1}}}, "exactly one"),
        ({"constraints": {"c": {"always": "I", "min": 2, "max": 1}}}, "reversed"),
    ],
)
def test_refusals_name_the_cause(change, message):
    with pytest.raises(InputError, match=message):
        load_model(BASE | change)
