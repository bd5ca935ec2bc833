"""Small SBML files whose courses have closed forms."""

import math
import re

import libsbml
import numpy as np
import pytest
from support import PAPERS, ROOT

from hbvrep import ComputationError, InputError, analyze, load_model, simulate
from hbvrep.cli.import_ import import_
from hbvrep.model.sbml.export import to_sbml

E = math.e


def m(formula):
    text = libsbml.writeMathMLToString(libsbml.parseL3Formula(formula))
    return text[text.index("<math") :]


def parameter(name, value=None, more=""):
    given = "" if value is None else f'value="{value}"'
    return f'<parameter id="{name}" {given} constant="false" {more}/>'


def species(name="A", start='initialConcentration="3"', amounts="false", boundary="false", more=""):
    kind = f'hasOnlySubstanceUnits="{amounts}" boundaryCondition="{boundary}" constant="false"'
    return f'<species id="{name}" compartment="c" {start} {kind} {more}/>'


def rule(kind, name, formula):
    return f'<{kind}Rule variable="{name}">{m(formula)}</{kind}Rule>'


def assigned(name, formula):
    return f'<initialAssignment symbol="{name}">{m(formula)}</initialAssignment>'


def decay(law="c*k*A", share='stoichiometry="1"', local=""):
    used = f'<listOfReactants><speciesReference species="A" {share} constant="false"/></listOfReactants>'
    return f'<reaction id="r" reversible="false">{used}<kineticLaw>{m(law)}{local}</kineticLaw></reaction>'


def event(when, changes, start="true", early="true", persistent="true", more=""):
    sets = "".join(f'<eventAssignment variable="{k}">{m(v)}</eventAssignment>' for k, v in changes.items())
    trigger = f'<trigger initialValue="{start}" persistent="{persistent}">{m(when)}</trigger>'
    body = f"{trigger}{more}<listOfEventAssignments>{sets}</listOfEventAssignments>"
    return f'<event useValuesFromTriggerTime="{early}">{body}</event>'


def function(name, formula):
    return f'<functionDefinition id="{name}">{m(formula)}</functionDefinition>'


def sbml(**lists):
    """By default A decays at the rate k = 1, from a concentration of 3 in a compartment of size 2."""
    lists = {
        "Compartments": '<compartment id="c" size="2" spatialDimensions="3" constant="false"/>',
        "Species": species(),
        "Reactions": decay(),
    } | lists
    lists["Parameters"] = parameter("k", 1) + lists.get("Parameters", "")
    body = "\n".join(f"<listOf{key}>{text}</listOf{key}>" for key, text in lists.items())
    head = '<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">'
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{head}\n<model id="toy">\n{body}</model></sbml>'


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        (tmp_path / "m.xml").write_bytes(text.encode(encoding))
        return tmp_path / "m.xml"

    return save


LOCAL = '<listOfLocalParameters><localParameter id="k" value="2"/></listOfLocalParameters>'
P = parameter("p", 1)
TWO = [event("time >= 0.5", {"A": "A + 1"}), event("time >= 0.5", {"A": "2*A"})]


@pytest.mark.parametrize(
    ("lists", "expected"),
    [
        ({}, {"A": 3 / E, "r": 6 / E, "c": 2}),
        ({"Species": species(start='initialAmount="3"')}, {"A": 1.5 / E}),
        ({"Species": species(amounts="true")}, {"A": 6 / E**2}),
        ({"Species": species(boundary="true")}, {"A": 3}),
        ({"Species": species(more='conversionFactor="p"'), "Parameters": parameter("p", 2)}, {"A": 3 / E**2}),
        ({"Reactions": decay(local=LOCAL)}, {"A": 3 / E**2, "k": 1, "r_k": 2}),
        ({"Reactions": decay(share='id="n"'), "Rules": rule("assignment", "n", "4*time")}, {"A": 3 / E**2}),
        ({"Rules": rule("rate", "c", "2")}, {"A": 1.5 / E, "c": 4}),
        ({"Rules": rule("assignment", "c", "4 + time"), "Reactions": ""}, {"A": 2.4}),
        ({"Parameters": P, "InitialAssignments": assigned("p", "A + r + time")}, {"p": 9}),
        ({"Parameters": P, "Rules": rule("assignment", "p", "rateOf(A)")}, {"p": -3 / E}),
        (
            {"FunctionDefinitions": function("f", "lambda(k, A, k*A^2)"), "Reactions": decay("f(c, A)")},
            {"A": 0.75},
        ),
        ({"Events": event("A < 2", {"k": "0"})}, {"A": 2, "k": 0}),
        ({"Events": event("A > 2", {"k": "0"})}, {"A": 3 / E}),
        ({"Events": event("A > 2", {"k": "0"}, start="false")}, {"A": 3}),
        ({"Events": event("time > 0.5", {"c": "4"})}, {"A": 1.5 / E}),
        (
            {"Events": event("time > 0.5", {"c": "4"}), "Reactions": "", "Rules": rule("rate", "A", "2")},
            {"A": 3},
        ),
        ({"Events": "".join(TWO), "Reactions": ""}, {"A": 6}),
        ({"Events": "".join(TWO).replace('Time="true"', 'Time="false"'), "Reactions": ""}, {"A": 8}),
        (
            {
                "Events": event("time > 0.5", {"k": "0"}),
                "Parameters": P,
                "InitialAssignments": assigned("p", "2*k"),
            },
            {"p": 2},
        ),
        ({"Parameters": parameter("t", 2) + parameter("pi", 3), "Reactions": decay("t*time")}, {"A": 2.5}),
        (
            {"Parameters": parameter("start", 1) + parameter("Inf", 2), "Rules": rule("rate", "start", "k")},
            {"start_": 2, "Inf": 2},
        ),
    ],
)
def test_each_id_means_what_it_does_in_the_file(saved, tmp_path, lists, expected):
    import_(path := saved(sbml(**lists)), tmp_path / "m.yaml")
    model = load_model(tmp_path / "m.yaml")
    assert model == load_model(path) and model.end == 100
    run = simulate(model, at=[1], show=list(expected))
    assert {name: run[name].item() for name in expected} == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("sec(k) + csc(k)*cot(k)", 1 / math.cos(1) + math.cos(1) / math.sin(1) ** 2),
        ("sech(k) + csch(k)*coth(k)", 1 / math.cosh(1) + math.cosh(1) / math.sinh(1) ** 2),
        ("arcsec(2*k) + arccsc(2*k) + arccot(-k) + arccot(k - 1)", 3 * math.pi / 4),
        ("sinh(arcsinh(-2*k)) + cosh(arccosh(5*k)) + tanh(arctanh(k/2))", 3.5),
        ("cosh(arcsech(k/2)) + sinh(arccsch(-4*k)) + tanh(arccoth(2*k))", 2.25),
        ("log(100*k) + log(2, 8*k) + ln(exponentiale) + root(3, 8*k) + sqrt(9*k) + factorial(3)", 17),
        ("rem(-7*k, 2) + 10*quotient(-7*k, 2) + ceil(k/2) + max(k)", -29),
        ("(k > 0) + xor(k > 0, true, true) + implies(k > 2, false) + lt(0, k, 2) + !k + and()", 5),
        ("piecewise(1, k - 1, 2, k) - (k - (3 - k))/(k/2)", 4),
    ],
)
def test_functions(saved, formula, value):
    model = load_model(saved(sbml(Parameters=P, Rules=rule("assignment", "p", formula))))
    assert simulate(model, at=[1], show=["p"])["p"].item() == pytest.approx(value)


@pytest.mark.parametrize("law", ["piecewise(k, time < 1)", "piecewise(k, time < 1, NaN)"])
def test_a_piecewise_with_nothing_otherwise_is_undefined_there(saved, law):
    with pytest.raises(ComputationError, match="at t = 1"):
        simulate(load_model(saved(sbml(Reactions=decay(law)))), at=[2])


def test_level_two(saved):
    document = libsbml.readSBMLFromString(
        sbml().replace('"false"/></listOfReactants', '"true"/></listOfReactants')
    )
    assert document.setLevelAndVersion(2, 4, False)
    path = saved(libsbml.writeSBMLToString(document))
    assert simulate(load_model(path), at=[1])["A"].item() == pytest.approx(3 / E)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_labels_are_kept_as_comments(saved, tmp_path, encoding):
    text = sbml(Species=species(more='name="Sérum&#10;x: 1"')).replace("UTF-8", encoding)
    import_(saved(text, encoding), tmp_path / "m.yaml", ["time.end=5"])
    assert "  A: -r/c # Sérum x: 1\n" in (tmp_path / "m.yaml").read_text(encoding="utf-8")
    assert load_model(tmp_path / "m.yaml").end == 5


def test_a_model_file_can_extend_sbml(saved, tmp_path):
    saved(sbml(Reactions=decay("c*A*(2 - k)")))
    (tmp_path / "r0.yaml").write_text("extends: m.xml\ninfected: A\nnew_infections: {A: k*A}\n")
    assert analyze(load_model(tmp_path / "r0.yaml")).r0 == pytest.approx(0.5)


DOUBLING = "".join(function(f"f{i + 1}", f"lambda(x, f{i}(x + x))") for i in range(40))
COMP = '<comp:listOfSubmodels xmlns:comp="http://www.sbml.org/sbml/level3/version1/comp/version1"/></model>'
REFUSED = {
    "algebraic rules": sbml(Rules=f"<algebraicRule>{m('k - 1')}</algebraicRule>"),
    "delays are not": sbml(Reactions=decay("delay(A, 1)")),
    "with a delay": sbml(Events=event("A < 1", {"A": "2"}, more=f"<delay>{m('1')}</delay>")),
    "with a priority": sbml(Events=event("A < 1", {"A": "2"}, more=f"<priority>{m('1')}</priority>") * 2),
    "non-persistent": sbml(Events=event("A < 1", {"A": "2"}, persistent="false") * 2),
    "fast reactions": sbml(Reactions=decay().replace("reversible", 'fast="true" reversible'))
    .replace("version2", "version1")
    .replace('version="2"', 'version="1"'),
    "constraints": sbml(Constraints=f"<constraint>{m('A > 0')}</constraint>"),
    "package 'comp'": sbml().replace("</model>", COMP),
    "factorial": sbml(Reactions=decay("factorial(A)")),
    "infinity": sbml(Reactions=decay("min(A, INF)")),
    "A has no value": sbml(Species=species(start="")),
    "'B' is not defined": sbml(Reactions=decay("B")),
    "used twice": sbml(Parameters=parameter("A", 1)),
    "follows a rule": sbml(Rules=rule("rate", "A", "1")),
    "circular": sbml(Rules=rule("assignment", "k", "r")),
    "calls itself": sbml(FunctionDefinitions=function("f", "lambda(x, f(x))"), Reactions=decay("f(A)")),
    "past the limit of 20000 terms": sbml(
        FunctionDefinitions=function("f0", "lambda(x, x)") + DOUBLING, Reactions=decay("f40(A)")
    ),
    "not valid SBML": sbml().replace("<times/>", "<laplacian/>"),
    "not valid XML": sbml()[:-20],
    "no SBML file": "<html/>",
    "entities": sbml().replace("<sbml", '<!DOCTYPE sbml [<!ENTITY a "b">]><sbml'),
    "nested past the limit": sbml().replace("<times/>", "<apply>" * 100_000),
    "2000 symbols": sbml().replace("<times/>", "<plus/>" + "<cn>1</cn>" * 100_000),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_what_cannot_be_represented_is_refused_by_name(saved, cause):
    with pytest.raises(InputError, match=rf"m\.xml:\d+: .*{re.escape(cause)}"):
        load_model(saved(REFUSED[cause]))


STEPS = {
    "parameters": {"k": 1, "first": 0.5},
    "equations": {"X": "piecewise(-k*X, not(2 < t <= 3 or floor(t) == 4), atan(ceil(t)))", "Y": "-Y"},
    "initial": {"X": 1, "Y": 1},
    "time": {"end": 6},
    "events": {
        "a dose": {"at": [0, "first"], "every": 1.5, "set": {"X": "X + 1"}},
        "halved": {"at": [3, 6], "set": {"X": "X/2"}},
        "refill": {"when": "Y < 0.3", "set": {"Y": 1, "k": "k + Y"}},
    },
}
OURS = [*sorted(PAPERS.glob("*/models/*.yaml")), ROOT / "tests/cases/models/campaigns.yaml", STEPS]


@pytest.mark.parametrize("source", OURS, ids=lambda source: "-".join(getattr(source, "parts", "ab")[-3::2]))
def test_export_then_import_gives_the_same_courses(saved, source):
    model = load_model(source)
    model = model.with_values({state: i + 1 for i, state in enumerate(model.states)} if model.space else {})
    times = np.linspace(0, model.end, 13)
    ours, back = (
        simulate(one, at=times).to_dataarray() for one in (model, load_model(saved(to_sbml(model))))
    )
    assert (np.abs(back.values - ours.values) <= 1e-7 * np.abs(ours.values).max(axis=1, keepdims=True)).all()
