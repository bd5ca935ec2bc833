import json

import pytest

from hbvrep import InputError
from hbvrep.claims.challenge import challenge
from hbvrep.claims.config import batches
from hbvrep.claims.library import Library
from hbvrep.claims.paper import judge_batch, write_results
from hbvrep.claims.trial import Trial

# The paper forgets μ in the time of infection, and R0 is 20/11.
FILES = {
    "figures": "course: {notebook: trajectories, caption: The course., runs: [plain]}",
    "paper": """\
title: A toy paper
formulas: {q: gamma, R0_printed: beta/q}
readings:
  tenth: {set: {beta: 0.05}, reason: A zero may be missing.}
  deaths: {formulas: {q: gamma + mu}, reason: Deaths are left out.}
  both: {includes: [deaths], runs: {known: slower}, reason: Deaths and another run.}
""",
    "runs": "plain: {kind: simulate}\nknown: {kind: analyze}\nslower: {kind: analyze, set: {beta: 0.05}}",
    "claims": """\
formula: {where: (1), statement: R0., checks: [{kind: identity, derive: r0, at: {u: 0}, printed: R0_printed}]}
value: {where: (2), statement: R0., checks: [{kind: number, printed: 0.182, measure: {run: known, of: R0}}]}
wrong: {where: (3), statement: I., checks: [{kind: identity, derive: rate, of: I, printed: 0}]}
spreads:
  where: (4)
  statement: It spreads.
  checks: [{kind: comparison, let: {top: {run: plain, of: I, take: max}}, holds: top > 0.1}]
cases: {where: Fig. 9, statement: Cases., untestable: No data.}
""",
    "overview": """\
figure: course
conclusions:
  a: {where: Abstract, statement: A., rests_on: [spreads]}
  b: {where: Abstract, statement: B., rests_on: [formula, value]}
  c: {where: Abstract, statement: C., rests_on: [spreads, wrong]}
  d: {where: Abstract, statement: D., rests_on: [spreads, cases]}
  e: {where: Abstract, statement: E., rests_on: [formula, cases]}
causes:
  deaths:
    title: Deaths are left out
    claims: [formula, value, spreads]
    repair: deaths
    effects: {R0 by (1): {run: known, of: R0_printed}}
  none: {title: Nothing fails, claims: [spreads]}
coverage:
  equations: {(1): [formula], (5): It defines the model.}
""",
}


def test_conclusions_causes_readings_and_coverage(judged, tmp_path):
    paper = judged.load(**FILES)
    work = batches(paper.stated)
    assert [batch["runs"] for batch in work.values()] == [[], ["known", "slower"], ["plain"]]
    evidence = {name: judge_batch("toy", batch, paper.setup, Library({})) for name, batch in work.items()}
    write_results(paper.stated, evidence, tmp_path)
    found = json.loads((tmp_path / "overview.json").read_text())

    assert [(one["status"], one["repairs"]) for one in found["conclusions"]] == [
        ("stands", []),
        ("repaired", ["both"]),
        ("falls", []),
        ("open", []),
        ("open", []),
    ]
    [cause] = found["causes"]
    assert (cause["claims"], cause["mended"], cause["broken"]) == (["formula", "value"], ["formula"], [])
    [effect] = cause["effects"]
    assert (effect["printed"], effect["repaired"], effect["change"]) == pytest.approx((2, 20 / 11, -1 / 11))
    assert "from 2 to 1.818 (-9.1%)" in cause["summary"]
    assert found["unexplained"] == ["wrong"]
    assert [(one["id"], one["rank"], one["explains"], one["breaks"]) for one in found["readings"]] == [
        ("both", 1, ["formula", "value"], []),
        ("deaths", 2, ["formula"], []),
        ("tenth", 3, ["value"], ["spreads"]),
    ]
    assert (found["coverage"]["claimed"], found["coverage"]["unclaimed"], found["figure"]) == (1, 1, "course")


def test_an_edit_to_wording_changes_no_batch(judged):
    before = batches(judged.load(**FILES).stated)
    assert batches(judged.load(claims=FILES["claims"].replace("It spreads", "It grows")).stated) == before


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("overview", "rests_on: [spreads]", "rests_on: [spread]", "'spreads'"),
        ("overview", "repair: deaths", "repair: death", "'deaths'"),
        ("overview", "    repair: deaths\n", "", "need a 'repair'"),
        ("overview", "(1): [formula]", "(1): formula", r"write \[formula\]"),
        ("overview", "(1): [formula]", "(1): []", "or the reason"),
        ("paper", "{q: gamma + mu}", "{p: gamma + mu}", "'p'"),
        ("paper", "known: slower", "known: slowr", "'slower'"),
        ("paper", "includes: [deaths]", "includes: [both]", "earlier reading"),
    ],
)
def test_a_wrong_name_is_refused_at_its_line(judged, file, old, new, message):
    with pytest.raises(InputError, match=rf"{file}.yaml:\d+.*{message}"):
        judged.load(**FILES | {file: FILES[file].replace(old, new)})


@pytest.mark.parametrize(
    ("check", "turns"),
    [
        ("comparison, let: {a: {run: plain, of: I, take: max}}, holds: a > 0.1", True),
        (
            "comparison, let: {a: {run: plain, of: I, take: max}, b: {run: plain, of: I, take: final}}, holds: b <= a",
            False,
        ),
        ("identity, derive: formula, of: mu - mu, printed: 0", True),
        ("number, printed: 1.82, measure: {run: known, of: R0}", True),
    ],
)
def test_a_check_that_cannot_fail_is_found_out(judged, check, turns):
    paper = judged.load(claims=f"new: {{where: here, statement: So., checks: [{{kind: {check}}}]}}")
    [found] = challenge(paper.claims["new"], Trial(paper.setup, Library({})))
    assert bool(found["change"]) == turns
