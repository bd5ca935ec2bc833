import json
import math
import os
import pty
import subprocess

import pytest
from support import PAPERS, SIR, edit, environment, run, snakemake, write

import hbvrep

HEAT = "equations: {u: 0}\ninitial: {u: 1 + cos(pi*x)}\ntime: {end: 0.1, step: 0.001}\n"
HEAT += "space: {x: [0, 1], step: 0.01}\ndiffusion: {u: 1}"
BOUNDED = "equations: {x: x + u}\ninitial: {x: 0}\ntime: {end: 4}\n"
BOUNDED += "controls: {u: {min: 0, max: 5}}\nobjective: u^2 - x - u"


@pytest.fixture
def command(tmp_path):
    write(
        tmp_path,
        {
            "sir.yaml": SIR,
            "heat.yaml": HEAT,
            "bounded.yaml": BOUNDED,
            "bad.yaml": SIR.replace("beta*I", "2I"),
        },
    )
    return lambda *arguments, **options: run(tmp_path, "hbvrep", *arguments, **options)


def test_simulate_prints_csv(command):
    header, *rows = command(
        "simulate", "sir.yaml", "--at", "1,2.5", "--set", "beta=0", "--set", "I=2"
    ).stdout.splitlines()
    assert header == "t,S,I"
    assert [float(row.split(",")[2]) for row in rows] == pytest.approx(
        [2 * math.exp(-0.275 * t) for t in (1, 2.5)]
    )


def test_analyze(command):
    found = json.loads(command("analyze", "sir.yaml", "--json").stdout)
    assert found["r0"] == pytest.approx(20 / 11)
    assert [(one["kind"], one["stable"]) for one in found["equilibria"]] == [
        ("disease-free", False),
        ("endemic", True),
    ]
    assert "1.818182" in command("analyze", "sir.yaml").stdout


@pytest.mark.parametrize("method", ["sweep", "collocation"])
def test_optimize(command, method):
    found = json.loads(command("optimize", "bounded.yaml", "--method", method, "--json").stdout)
    assert found["objective"] == pytest.approx(-192.9303775, rel=1e-5)
    assert found["converged"] is True
    assert list(found["final"]) == ["x"]


def test_diffuse(command, tmp_path):
    found = json.loads(command("diffuse", "heat.yaml", "--json", "--out", "new folder/heat.nc").stdout)
    left = math.exp(-0.1 * math.pi**2)
    assert [found[key]["u"] for key in ("mean", "min", "max")] == pytest.approx(
        [1, 1 - left, 1 + left], rel=1e-4
    )
    assert hbvrep.load_run(tmp_path / "new folder/heat.nc")["u"].dims == ("t", "x")


def test_a_blow_up_is_a_failed_computation(command):
    assert (
        "step" in command("diffuse", "heat.yaml", "--scheme", "euler", "--set", "time.end=1", code=1).stderr
    )


def test_a_terminal_shows_progress():
    ours, theirs = pty.openpty()
    arguments = ["hbvrep", "diffuse", PAPERS / "ali2024/models/spatial.yaml"]
    subprocess.run(
        arguments, stderr=theirs, stdout=subprocess.DEVNULL, env=environment(TERM="xterm"), check=True
    )
    os.close(theirs)
    assert b"Solving" in os.read(ours, 4096)
    os.close(ours)


def test_export(command, tmp_path):
    command("export", "sir.yaml", "--out", "sir.xml")
    assert 'level="3"' in (tmp_path / "sir.xml").read_text()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("check bad.yaml", "bad.yaml:3:"),
        ("simulate missing.yaml", "missing.yaml: cannot read"),
        ("simulate sir.yaml --set bta=1", "Did you mean 'beta'"),
        ("simulate sir.yaml --set beta=nan", "finite"),
        ("simulate sir.yaml --set beta", "NAME=VALUE"),
        ("simulate sir.yaml --at 1,x", "--at"),
        ("simulate heat.yaml", "diffuse"),
        ("analyze bounded.yaml", "bounded.yaml: R0 and equilibria need"),
        ("optimize sir.yaml --method swep", "Did you mean 'sweep'"),
        ("export sir.yaml --out sir.yaml", "the model file"),
        ("check", "hbvrep init"),
        ("claims", "not built yet"),
    ],
)
def test_bad_input_exits_with_2(command, arguments, message):
    assert message in command(*arguments.split(), code=2).stderr


def test_help_loads_no_numerical_library(command):
    assert "numpy" not in command("--help", PYTHONPROFILEIMPORTTIME="1").stderr


def test_init_never_overwrites(command, tmp_path):
    write(tmp_path, {"my folder/Snakefile": "mine"})
    assert "Kept your" in command("init", "my folder").stdout
    assert (tmp_path / "my folder/Snakefile").read_text() == "mine"
    assert "Wrote 0 files" in command("init", "my folder").stdout
    assert "is valid" in run(tmp_path / "my folder", "hbvrep", "check").stdout


def test_claims(built):
    verdicts = {
        one["id"]: one["verdict"]
        for one in json.loads(run(built, "hbvrep", "claims", "--json").stdout)["claims"]
    }
    assert list(verdicts.values()) == ["confirmed", "refuted", "refuted", "depends", "untestable"]
    assert "confirmed under the reading tenth" in " ".join(
        run(built, "hbvrep", "claims", "toy").stdout.split()
    )
    assert "Did you mean 'toy'" in run(built, "hbvrep", "claims", "toi", code=2).stderr


def test_the_command_in_a_record_gives_that_record(built):
    record = json.loads((built / "results/claims.json").read_bytes())[2]
    assert json.loads(run(built, *record["command"].split(), "--json").stdout)["claims"] == [record]


@pytest.mark.slow
def test_verify_names_the_number_that_differs(copy):
    run(copy, "hbvrep", "verify", "--update")
    assert "Agrees" in run(copy, "hbvrep", "verify").stdout
    edit(copy / "config/papers/toy/models/model.yaml", "w: 0.1", "w: 0.2")
    assert "model.yaml: changed since" in run(copy, "hbvrep", "verify", code=1).stdout
    snakemake(copy)
    [difference, _] = run(copy, "hbvrep", "verify", code=1).stdout.splitlines()
    assert difference.startswith("toy run optimum objective:")


def test_the_public_api():
    names = "ComputationError InputError Model analyze diffuse load_model load_run optimize simulate"
    assert hbvrep.__all__ == sorted([*names.split(), "AccuracyWarning", "audit", "branches", "fit"])
    assert [getattr(hbvrep, name).__name__ for name in hbvrep.__all__] == hbvrep.__all__
