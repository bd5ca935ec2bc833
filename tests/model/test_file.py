import codecs
import pickle

import pytest
from support import SIR

from hbvrep import InputError, analyze, load_model, simulate


def saved(tmp_path, content, name="model.yaml"):
    path = tmp_path / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def changed(old, new):
    assert old in SIR
    return SIR.replace(old, new)


SAME = {
    "byte-order mark": codecs.BOM_UTF8 + SIR.encode(),
    "UTF-16": SIR.encode("utf-16"),
    "UTF-16 big-endian": codecs.BOM_UTF16_BE + SIR.encode("utf-16-be"),
    "UTF-16 without a mark": SIR.encode("utf-16-le"),
    "Western code page": ("# Modèle à µ – naïve\n" + SIR).encode("cp1252"),
    "Cyrillic code page": ("# Модель Ѓ\n" + SIR).encode("cp1251"),
    "Shift JIS": ("# モデル表\n" + SIR).encode("shift_jis"),
    "CRLF": SIR.replace("\n", "\r\n"),
    "CR": SIR.replace("\n", "\r"),
    "tabs": SIR.replace("\n  ", "\n\t").replace("name: ", "name:\t"),
    "a tab among spaces": changed("\n  I:", "\n\tI:"),
    "a tab among four spaces": changed("\n  S:", "\n\tS:").replace("\n  I:", "\n    I:"),
    "document markers": f"---\n{SIR}...\n",
    "exponent": changed("0.025", "25e-3"),
    "quoted number": changed("0.25", '"0.25"'),
    "curly quotes": changed("0.25", "“0.25”"),
    "fraction": changed("0.25", "1/4"),
    "parameter from another": changed("gamma: 0.25", "gamma: beta/2"),
    "minus sign": SIR.replace(" - ", " − "),
    "times sign": changed("force*S", "force×S"),
    "middle dot": changed("force*S", "force·S"),
    "non-breaking spaces": SIR.replace(" ", "\u00a0"),
    "Greek throughout": SIR.replace("beta", "β").replace("gamma", "γ").replace("mu", "μ"),
    "Greek in one place": changed("force: beta*I", "force: β*I"),
    "micro beside mu": SIR.replace("mu:", "µ:").replace("mu", "μ"),
    "mathematical italics": changed("force: beta*I", "force: 𝛽*𝐼"),
    "YAML's booleans as names": SIR.replace("beta", "on").replace("gamma", "no"),
    "reserved elsewhere": SIR.replace("beta", "lambda").replace("gamma", "E").replace("mu", "pi"),
    "single infected state": changed("[I]", "I"),
}


@pytest.mark.parametrize("form", SAME)
def test_ordinary_ways_of_saving_give_the_same_result(tmp_path, form):
    model, clean = load_model(saved(tmp_path, SAME[form])), load_model(saved(tmp_path, SIR, "clean.yaml"))
    assert analyze(model).r0 == pytest.approx(20 / 11, rel=1e-12)
    assert simulate(model, at=[30]).to_dataarray().values == pytest.approx(
        simulate(clean, at=[30]).to_dataarray().values
    )


WRONG = {
    "misspelled key": (changed("infected:", "infectd:"), 9, "unknown key 'infectd'. Did you mean 'infected'"),
    "misspelled inner key": (changed("end:", "ends:"), 8, "Did you mean 'end'"),
    "misspelled symbol": (changed("(gamma + mu)*I", "(gama + mu)*I"), 6, "'gama'. Did you mean 'gamma'"),
    "misspelled state": (changed("{S: 0.99", "{s: 0.99"), 7, "Did you mean 'S'"),
    "repeated key": (SIR + "time: {end: 5}\n", 13, "'time' is repeated"),
    "repeated in two spellings": (changed("w: 0.1", "w: 0.1, µ: 1, μ: 2"), 2, "repeated"),
    "decimal comma in braces": (changed("0.25", "0,25"), 2, "decimal comma; write 0.25"),
    "decimal comma in a block": (changed("time: {end: 100}", "time:\n  end: 99,5"), 9, "decimal comma"),
    "decimal comma in a list": (SIR + "space: {x: [0, 1,5], step: 0.5}", 13, "decimal comma"),
    "comma of a function in braces": (changed("beta*I}", "max(0, I)}"), 3, "in quotes"),
    "number before a name": (changed("I: force*S -", "I: 2S -"), 6, "missing '*' between '2' and 'S'"),
    "space between names": (changed("beta*I", "beta I"), 3, "missing '*' between 'beta' and 'I'"),
    "names run together": (changed("beta*I", "betaI"), 3, "beta*I"),
    "name before a bracket": (changed("(gamma + mu)*I", "I(gamma + mu)"), 6, "missing '*'"),
    "missing initial value": (changed(", I: 0.01", ""), 7, "missing initial value for 'I'"),
    "missing section": (changed("time: {end: 100}\n", ""), 1, "'time' is missing"),
    "empty value": (changed("beta: 0.5", "beta: "), 2, "missing"),
    "circular definitions": (changed("force: beta*I", "force: a*I, a: force"), 3, "circular definitions"),
    "NaN": (changed("0.25", ".nan"), 2, "not a finite number"),
    "NaN as a word": (changed("0.25", "NaN"), 2, "not a finite number"),
    "division by a zero": (changed("w: 0.1", "w: 0").replace("w*u^2", "u^2/w"), 12, "divides by zero"),
    "reversed bounds": (changed("min: 0, max: 1", "min: 1, max: 0"), 11, "reversed"),
    "reversed walls": (SIR + "space: {x: [1, 0], step: 0.5}", 13, "reversed"),
    "negative time": (changed("100", "-1"), 8, "greater than 0"),
    "name used twice": (changed("w: 0.1", "w: 0.1, S: 1"), 5, "already in parameters"),
    "initial value from a state": (changed("S: 0.99", "S: 1 - I"), 7, "cannot depend on 'I'"),
    "broken YAML": (changed("I: 0.01}", "I: 0.01"), 8, "not valid YAML"),
    "a tab that fits no indent": (changed("\n  S:", "\n\tS:").replace("\n  I:", "\n   I:"), 6, "not tabs"),
    "Python tag": (changed("name: sir", "name: !!python/name:os.system"), 1, "not allowed"),
    "future version": (SIR + "version: 2", 13, "format version 2"),
    "not a mapping": ("- 1\n- 2", 1, "key: value"),
    "power tower by parameter": (changed("beta*I", "I*w^w^w").replace("w: 0.1", "w: 9"), 3, "limit"),
    "too many steps": (changed("end: 100", "end: 100, step: 1e-9"), 8, "limit"),
    "too many cells": (SIR + "space: {x: [0, 1], y: [0, 1], step: 1e-6}", 13, "limit"),
    "step that does not divide": (SIR + "space: {x: [0, 1], step: 0.3}", 13, "does not divide"),
    "deep nesting": (SIR + "extra: " + "[" * 5000, 13, "nested"),
}


@pytest.mark.parametrize("fault", WRONG)
def test_a_fault_names_its_file_line_and_cause(tmp_path, fault):
    text, line, cause = WRONG[fault]
    with pytest.raises(InputError) as error:
        load_model(saved(tmp_path, text))
    assert f"model.yaml:{line}:" in str(error.value)
    assert cause in str(error.value)


PAST_A_LIMIT = {
    "file size": SIR + "#" * 1_000_000,
    "aliases": "a0: &a0 [1, 1]\n" + "".join(f"a{i + 1}: &a{i + 1} [{f'*a{i}, ' * 9}]\n" for i in range(12)),
    "an alias of itself": "a: &a [*a]",
    "definitions that double": changed(
        "force: beta*I", "force: d40, d0: I, " + ", ".join(f"d{i + 1}: d{i} + d{i}" for i in range(40))
    ),
    "states": "time: {end: 1}\ninitial: {}\nequations: {" + ", ".join(f"s{i}: 0" for i in range(201)) + "}",
}


@pytest.mark.parametrize("what", PAST_A_LIMIT)
def test_limits(tmp_path, what):
    with pytest.raises(InputError, match=r"model\.yaml.*(limit|at most)"):
        load_model(saved(tmp_path, PAST_A_LIMIT[what]))


def test_a_model_states_only_what_differs_from_the_one_that_it_extends(tmp_path):
    saved(tmp_path, SIR, "base.yaml")
    model = load_model(saved(tmp_path, "extends: base.yaml\nparameters: {β: 1.1, w: null}\nobjective: null"))
    assert dict(model.parameters) == {"beta": 1.1, "gamma": 0.25, "mu": 0.025}
    assert analyze(model).r0 == pytest.approx(4)


def test_an_error_in_the_extended_file_names_that_file(tmp_path):
    saved(tmp_path, changed("(gamma + mu)*I", "(gama + mu)*I"), "base.yaml")
    with pytest.raises(InputError, match=r"base\.yaml:6"):
        load_model(saved(tmp_path, "extends: base.yaml"))


def test_extending_in_a_circle(tmp_path):
    saved(tmp_path, "extends: model.yaml", "base.yaml")
    with pytest.raises(InputError, match="circular"):
        load_model(saved(tmp_path, "extends: base.yaml"))


def test_a_model_is_immutable_and_survives_its_own_formats(tmp_path):
    model = load_model(saved(tmp_path, SIR))
    other = model.with_values({"β": "4/365", "S": 0.5, "u": 0.2, "time.end": 3})
    assert (other.parameters["beta"], other.constants["u"], other.end) == (4 / 365, 0.2, 3)
    assert model.parameters["beta"] == 0.5
    with pytest.raises(TypeError):
        model.parameters["beta"] = 1
    assert load_model(other.to_dict()) == other == pickle.loads(pickle.dumps(other))
