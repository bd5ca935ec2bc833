"""`hbvrep analyze` as a process, beside the imports that a script for the same job would start with."""

import json
import math
import subprocess
import sys

from benchmarks.timing import PAPERS, Row, medians, require
from hbvrep import load_model

MODEL = PAPERS / "khan2023" / "models" / "controlled.yaml"


def python(*arguments: str) -> str:
    return subprocess.run([sys.executable, *arguments], check=True, capture_output=True, text=True).stdout


def r0_by_hand() -> float:
    """The cases that an acute case causes, while acute and then as a carrier."""
    p = load_model(MODEL).parameters
    acute = p["mu0"] + p["gamma1"] + p["beta"]
    carrier = p["mu0"] + p["mu1"] + p["gamma2"] - p["eta"] * p["Lambda"]
    return p["alpha"] * p["Lambda"] / p["mu0"] * (1 + p["gamma"] * p["beta"] / carrier) / acute


def rows() -> list[Row]:
    command = ("-m", "hbvrep", "analyze", str(MODEL))
    found = json.loads(python(*command, "--json"))
    require(math.isclose(found["r0"], r0_by_hand()) and found["r0_formula"], "R0 and its formula")
    imports = "import sympy, scipy.integrate"
    ours, theirs = medians(lambda: python(*command), lambda: python("-c", imports), repeats=9)
    return [Row("`hbvrep analyze` as a process", f'`python -c "{imports}"`', ours, theirs, 1.3)]
