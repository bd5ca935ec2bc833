"""A small paper with known answers, and ways to run the product as a user does."""

import os
import re
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager, suppress
from pathlib import Path

from hbvrep.project.scaffold import lay_out

ROOT = Path(__file__).resolve().parent.parent
PAPERS = ROOT / "config" / "papers"
BIN = Path(sys.executable).parent
HOSTILE = "=1+1 <script>alert(1)</script> & 100% a_b $x$"

# SIR with births, whose R0 is 20/11 and whose endemic state is (0.55, 9/220).
SIR = """\
name: sir
parameters: {beta: 0.5, gamma: 0.25, mu: 0.025, w: 0.1}
definitions: {force: beta*I}
equations:
  S: mu - force*S - (mu + u)*S
  I: force*S - (gamma + mu)*I
initial: {S: 0.99, I: 0.01}
time: {end: 100}
infected: [I]
new_infections: {I: force*S}
controls: {u: {min: 0, max: 1, default: 0}}
objective: I + w*u^2/2
"""

TOY = {
    "models/model.yaml": SIR,
    "paper.yaml": """\
title: A toy paper
labels: {S: susceptible, I: infected}
assumptions:
  gamma: {range: [0.1, 1], reason: It is not given.}
readings:
  tenth: {set: {beta: 0.05}, reason: A zero may be missing.}
""",
    "runs.yaml": """\
plain: {kind: simulate}
optimum: {kind: optimize}
known: {kind: analyze, set: {gamma: 0.25}}
""",
    "figures.yaml": f"""\
course: {{notebook: trajectories, caption: '{HOSTILE}', runs: {{'{HOSTILE}': plain}}, readings: [tenth]}}
controls: {{notebook: trajectories, caption: The control., runs: [optimum], options: {{show: [u]}}}}
values: {{notebook: parameters, caption: '{HOSTILE}', models: [model]}}
map: {{caption: Cases by country., not_reproducible: There are no data.}}
""",
    "claims.yaml": f"""\
right-formula:
  where: (1)
  statement: This is R0.
  checks: [{{kind: identity, derive: r0, printed: beta*mu/((mu + u)*(gamma + mu))}}]
wrong-formula:
  where: (2)
  statement: This is the derivative of the total.
  checks: [{{kind: identity, derive: rate, of: S + I, printed: mu - (mu + u)*S - mu*I}}]
wrong-r0:
  where: (3)
  statement: '{HOSTILE}'
  headline: true
  figures: [course]
  checks: [{{kind: number, printed: 0.182, measure: {{run: known, of: R0}}}}]
spreads:
  where: (4)
  statement: The disease spreads.
  checks: [{{kind: comparison, let: {{R0: {{run: analysis, of: R0}}}}, holds: R0 > 1}}]
most-cases: {{where: Fig. 9, statement: One country has the most cases., untestable: There are no data.}}
""",
}


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")


def toy_project(folder):
    """The real workflow and notebooks, with the toy paper alone."""
    lay_out(folder)
    shutil.rmtree(folder / "config" / "papers")
    (folder / "config" / "reference.json").unlink(missing_ok=True)
    write(folder / "config" / "papers" / "toy", TOY)
    return folder


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def environment(**extra):
    return os.environ | {"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}", **extra}


def run(folder, *command, code=0, **extra):
    done = subprocess.run(command, cwd=folder, env=environment(**extra), capture_output=True, text=True)
    done.output = done.stdout + done.stderr
    assert done.returncode == code, done.output
    assert "Traceback" not in done.output, done.output
    return done


def snakemake(folder, *arguments, **options):
    return run(folder, "snakemake", "--cores", "2", *arguments, **options)


@contextmanager
def started(folder, *arguments):
    """A run in progress, which is killed with all its jobs when the block ends."""
    command = ["snakemake", "--cores", "2", *arguments]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    with subprocess.Popen(
        command, cwd=folder, env=environment(), start_new_session=True, **streams
    ) as process:
        try:
            yield process
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def numbers(folder, results="results"):
    """The bytes of every file of numbers."""
    files = [*(folder / results).rglob("*.csv"), folder / results / "claims.json"]
    return {path.relative_to(folder / results): path.read_bytes() for path in files}


def planned(folder, *arguments, **options):
    """The jobs that a run would do, by the names of their logs."""
    output = snakemake(folder, "--dry-run", *arguments, **options).output
    return set(re.findall(r"log: results[\w-]*/logs/(\S+)\.log", output))
