import random

import numpy as np
import pytest
import sympy

from hbvrep import InputError
from hbvrep.claims import algebra
from hbvrep.claims.algebra import factored, is_zero
from hbvrep.claims.matrices import compound

RECIPE = """\
printed:
  kind: procedure
  set: {time.step: 1}
  adjoint: {p: (force + mu + u)*p - force*q, q: -1 + beta*S*(p - q) + (gamma + mu)*q}
  laws: {u: p*S/w}
"""


@pytest.mark.parametrize(
    ("identity", "right", "wrong"),
    [
        ("derive: adjoint, run: printed, maximized: {}", "false", "true"),
        ("derive: control-laws, run: printed, maximized: {}", "false", "true"),
        ("derive: disease-free, printed: {{S: {}}}", "mu/(mu + u)", "1"),
        (
            "derive: endemic, printed: {{I: {}}}",
            "mu/(gamma + mu) - (mu + u)/beta",
            "mu/(gamma + mu) - mu/beta",
        ),
        ("derive: sensitivity, printed: {{gamma: {}}}", "-gamma/(gamma + mu)", "-1"),
        ("derive: r0, at: {{u: 0}}, printed: {}", "beta/(gamma + mu)", "beta/(gamma + mu) + 1e-12"),
        ("derive: hamiltonian, run: printed, by: u, printed: {}", "w*u - p*S", "w*u"),
        ("derive: equations, by: u, entry: S, printed: {}", "-S", "S"),
        ("derive: initial, printed: {{S: {}}}", "0.99", "1"),
        ("derive: r0, by: beta, at: {{u: 0}}, printed: {}", "1/(gamma + mu)", "1/gamma"),
        ("derive: jacobian, printed: [[null, -beta*S], [beta*I, {}]]", "beta*S - gamma - mu", "-gamma - mu"),
        ("derive: jacobian, about: endemic, entry: [I, I], printed: {}", "0", "mu"),
        ("derive: jacobian, by: [I, S], entry: [1, 2], printed: {}", "beta*I", "-beta*S"),
        ("derive: new-infections, printed: [[{}]]", "beta*mu/(mu + u)", "beta"),
        ("derive: formula, of: [[1, mu], [0, w]], then: inverse, printed: [[1, {}], [0, 1/w]]", "-mu/w", "0"),
        ("derive: transfers, then: inverse, printed: [[{}]]", "1/(gamma + mu)", "gamma + mu"),
        ("derive: next-generation, at: {{u: 0}}, then: trace, printed: {}", "beta/(gamma + mu)", "beta"),
        (
            "derive: jacobian, about: disease-free, then: eigenvalues, printed: [-mu - u, {}]",
            "beta*S - gamma - mu",
            "-mu - u",
        ),
        (
            "derive: jacobian, about: endemic, at: {{u: 0}}, then: characteristic, printed: [beta*I + mu, {}]",
            "beta^2*S*I",
            "beta*S*I",
        ),
        (
            "derive: formula, symbols: [a], of: [[a, 1], [2, mu]], then: determinant, printed: {}",
            "a*mu - 2",
            "2 - a*mu",
        ),
        ("derive: formula, of: [[0, mu], [w, 0]], then: eigenvalues, printed: [{}]", "-sqrt(mu*w)", "mu"),
        ("derive: formula, of: log(mu*w), printed: {}", "log(mu) + log(w)", "log(mu)*log(w)"),
        ("derive: formula, of: 'min(mu, 1)', printed: '{}'", "min(1, mu)", "mu"),
        ("derive: rate, of: I - log(I), printed: {}", "(I - 1)*(beta*S - gamma - mu)", "beta*S - gamma - mu"),
    ],
)
def test_each_identity_can_hold_and_can_fail(judged, identity, right, wrong):
    verdicts = [
        judged(f"{{kind: identity, {identity.format(v)}}}", runs=RECIPE, figures="")["verdict"]
        for v in (right, wrong)
    ]
    assert verdicts == ["confirmed", "refuted"]


def test_constants_that_make_two_models_agree_are_solved_for(judged):
    other = "extends: model.yaml\nequations: {S: mu - force*S - (mu + 2*w)*S}"
    check = "{kind: identity, derive: model, same_as: other, for_some: [u]}"
    assert judged(check, **{"models/other": other})["computed"] == "they need u = 2*w"
    assert judged(check, **{"models/other": other.replace("w)*S", "w)*S*I")})["verdict"] == "refuted"


def test_factoring_keeps_the_value_and_cancels():
    a, b, c = sympy.symbols("a b c", real=True)
    for value in (
        (a**2 - b**2) / (b - a),
        1 / (a + b) - c / (a * c + b * c) + 2 * a / 3,
        (1 + a / (b - c)) ** -2 - a,
    ):
        assert sympy.cancel(factored(value) - value) == 0
    assert factored((a**2 - b**2) / (b - a)) == -a - b


SPATIAL = """\
parameters: {k: 0.3, D: 0.1}
equations: {U: -k*U}
initial: {U: cos(pi*x)}
diffusion: {U: D}
space: {x: [0, 1], step: 0.1}
time: {end: 1, step: 0.01}
"""


@pytest.mark.parametrize(
    ("identity", "right", "wrong"),
    [
        ("derive: jacobian, symbols: z, waves: z^2, then: eigenvalues, printed: [{}]", "-k - D*z^2", "-k"),
        ("derive: initial, by: x, at: {{x: 1}}, printed: {{U: {}}}", "0", "-pi"),
        (
            "derive: amplification, scheme: euler, symbols: [a, h, s], by: [a, h, s], entry: U, printed: {}",
            "1 - a*k - 4*D*a*s/h^2",
            "1 - 4*D*a*s/h^2",
        ),
    ],
)
def test_each_identity_in_space_can_hold_and_can_fail(judged, identity, right, wrong):
    checks = (f"{{kind: identity, model: line, {identity.format(value)}}}" for value in (right, wrong))
    assert [judged(check, **{"models/line": SPATIAL})["verdict"] for check in checks] == [
        "confirmed",
        "refuted",
    ]


def test_a_matrix_of_another_shape_is_an_error(judged):
    with pytest.raises(InputError, match=r"claim 'new'.*shape.*\(2, 2\)"):
        judged("{kind: identity, derive: jacobian, printed: [[0]]}")


def test_a_difference_outside_the_domain_refutes_nothing(judged):
    check = "{kind: identity, model: narrow, derive: formula, of: 'min(mu, 1)', printed: mu}"
    assert judged(check, **{"models/narrow": "extends: model.yaml\ndomain: [mu <= 1]"})["verdict"] == "open"


def test_past_its_budget_an_identity_is_open(judged, monkeypatch):
    check = "{kind: identity, derive: formula, of: (mu + w)^2, printed: mu^2 + 2*mu*w + w^2}"
    assert judged(check)["verdict"] == "confirmed"
    monkeypatch.setattr(algebra, "_PRODUCT_TERMS", 3)
    assert judged(check)["verdict"] == "open"


def test_the_root_of_a_quadratic_is_one():
    a, b, c = sympy.symbols("a b c", real=True)
    root = (sympy.sqrt(b**2 - 4 * a * c) - b) / (2 * a)
    assert is_zero(a * root**2 + b * root + c)
    assert not is_zero(a * root**2 - b * root + c)


@pytest.mark.parametrize("size", [3, 4])
def test_the_compound_matrix_has_the_sums_of_eigenvalues(size):
    draw = random.Random(size)
    matrix = sympy.Matrix(size, size, lambda *_: draw.randrange(-9, 10))
    own = np.linalg.eigvals(np.array(matrix, dtype=float))
    sums = [own[i] + own[j] for i in range(size) for j in range(i)]
    assert np.poly(np.array(compound(matrix), dtype=float)) == pytest.approx(np.poly(sums).real)


def test_the_compound_matrix_is_laid_out_as_papers_print_it():
    m = sympy.Matrix(3, 3, sympy.symbols("a b c d e f g h i"))
    a, b, c, d, e, f, g, h, i = m
    assert compound(m) == sympy.Matrix([[a + e, f, -c], [h, a + i, b], [-g, d, e + i]])
