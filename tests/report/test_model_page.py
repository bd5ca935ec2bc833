"""`hbvrep report`, on a model file and nothing else."""

import json
import re

import pytest
from support import HOSTILE, SIR, run
from toy_report import words

from hbvrep import load_model
from hbvrep.report.model_page import write_model_page

DECAY = {"equations": {"X": "-X"}, "initial": {"X": 1}, "time": {"end": 1}}


def section(folder, anchor):
    page = (folder / "index.html").read_text(encoding="utf-8")
    return words(re.search(rf'<section id="{anchor}">.*?</section>', page, re.DOTALL)[0])


@pytest.mark.slow
def test_the_command_derives_everything_and_touches_no_other_file(tmp_path):
    (tmp_path / "sir.yaml").write_text(SIR.replace("name: sir", f"name: '{HOSTILE}'"))
    (tmp_path / "page").mkdir()
    (tmp_path / "page" / "notes.txt").write_text("mine")
    made = json.loads(
        run(tmp_path, "hbvrep", "report", "sir.yaml", "--out", "page", "--set", "beta=1.1", "--json").stdout
    )
    page = tmp_path / "page"
    assert (list(made["left_out"]), made["failed"]) == (["fields"], {})
    assert sorted(path.name for path in page.iterdir()) == ["index.html", "notes.txt"]
    assert "R0 = 4 " in section(page, "r0")
    assert "endemicstable0.250.0681818" in section(page, "equilibria")  # 1/R0, and mu*(R0 - 1)/beta
    assert "proved Solutions from non-negative states stay non-negative" in section(page, "theorems")
    assert "no `space`" in section(page, "left-out")
    html = (page / "index.html").read_text(encoding="utf-8")
    assert html.count('<img src="data:image/png') == 4
    assert HOSTILE in words(html) and "<script" not in html
    refused = run(tmp_path, "hbvrep", "report", "sir.yaml", "--out", "sir.yaml/page", code=2)
    assert "sir.yaml is a file" in refused.stderr


def test_what_does_not_apply_is_left_out_with_its_reason(tmp_path):
    spatial = DECAY | {"initial": {"X": "x"}, "space": {"x": [0, 1], "step": 0.25}, "diffusion": {"X": 1}}
    made = write_model_page(load_model(spatial), tmp_path)
    assert {"fields", "flow"} <= set(made["sections"]) and not made["failed"]
    assert re.search("R₀, Equilibria.*infected", section(tmp_path, "left-out"))
    assert "varies with x" in made["left_out"]["courses"]


def test_a_blow_up_is_shown_as_far_as_it_goes(tmp_path):
    write_model_page(load_model(DECAY | {"equations": {"X": "X^2"}, "time": {"end": 2}}), tmp_path)
    assert "blows up" in section(tmp_path, "courses")
