"""The inputs of the toy project's site and PDF, which a test changes before it builds them."""

import re
import shutil
from html import unescape

import yaml
from support import HOSTILE

from hbvrep.claims.overview import overview
from hbvrep.files import read_json, write_json
from hbvrep.proofs.result import Theorem
from hbvrep.report.article import build_article
from hbvrep.report.site import build_site

NASTY = HOSTILE + ' {{ 7*7 }} "><img src=x> | *b* `c` \\ #panic() @key // ]'


def words(html):
    return " ".join(unescape(re.sub(r"<[^>]*>", "", html)).split())


class Site:
    def __init__(self, built, folder):
        self.results = shutil.copytree(built / "results", folder / "results")
        self.paper = yaml.safe_load((self.results / "toy/settings/paper.yaml").read_text(encoding="utf-8"))
        self.claims = {claim["id"]: claim for claim in read_json(self.results / "claims.json")}
        self.stated = {"figure": None, "conclusions": {}, "causes": {}, "coverage": []}

    def conclude(self):
        rests_on = {
            "R0 has a formula.": "right-formula",
            "It dies out.": "wrong-r0",
            "The total is kept.": "wrong-formula",
        }
        self.stated = {
            "figure": "controls",
            "conclusions": {
                claim: {"where": "Abstract", "statement": text, "rests_on": [claim]}
                for text, claim in rests_on.items()
            },
            "causes": {
                "zero": {
                    "title": "A lost zero",
                    "explanation": "Why.",
                    "claims": ["wrong-r0"],
                    "repair": "tenth",
                }
            },
            "coverage": [
                {"section": "equations", "where": "(1)", "claims": ["right-formula"], "reason": None},
                {"section": "equations", "where": "(9)", "claims": [], "reason": "It defines the model."},
            ],
        }

    def prove(self):
        steps = [{"text": "On the face S = 0:", "formulas": ["dS/dt = mu >= 0"]}]
        witness = {"parameters": {"beta": 2.0}, "state": {"S": 0.0}}
        proofs = {
            "right-formula": Theorem("So.", "proved", "by signs", "solver", argument=steps),
            "wrong-formula": Theorem(
                "So.",
                "disproved",
                "a search",
                "witness",
                witness,
                "--set beta=2",
                condition="beta <= mu",
                sharp=True,
            ),
        }
        for claim, proof in proofs.items():
            self.claims[claim]["parts"][0]["proof"] = proof.to_dict()

    def fill_with(self, text):
        """Put a numbered copy of `text` in each place where a user writes words, and return the copies."""
        self.conclude()
        paper, claim = self.paper, self.claims["wrong-r0"]
        paper["not_compared"] = [""]
        places = [
            *((paper, key) for key in ("title", "short", "citation", "summary", "time_unit")),
            *((claim, key) for key in ("where", "statement", "summary", "note")),
            *((self.stated["conclusions"]["wrong-r0"], key) for key in ("where", "statement")),
            *((self.stated["causes"]["zero"], key) for key in ("title", "explanation")),
            *((self.stated["coverage"][1], key) for key in ("where", "reason")),
            (paper["labels"], "S"),
            (paper["assumptions"]["gamma"], "reason"),
            (paper["readings"]["tenth"], "reason"),
            (paper["figures"]["course"], "caption"),
            (paper["figures"]["map"], "not_reproducible"),
            (paper["not_compared"], 0),
            (self.claims["wrong-formula"]["parts"][0], "label"),
            (claim["misprints"][0], "label"),
        ]
        for count, (owner, key) in enumerate(places):
            owner[key] = f"{text} [{count}]"
        return [owner[key] for owner, key in places]

    def _write(self):
        readings = {name: one["reason"] for name, one in self.paper["readings"].items()}
        write_json(self.results / "toy/claims.json", list(self.claims.values()))
        write_json(
            self.results / "toy/overview.json",
            overview("toy", self.stated | {"readings": readings}, self.claims, {}),
        )

    def build(self):
        self._write()
        build_site(self.results, [self.paper])

    def article(self):
        self._write()
        build_article(self.results, self.paper)
        return self.results / "toy/replication.pdf"

    def html(self, page="toy/index.html"):
        return (self.results / "report" / page).read_text(encoding="utf-8")

    def text(self, anchor, page="toy/index.html"):
        """The words of the element with this id."""
        return words(re.search(rf'<(\w+)[^>]* id="{anchor}".*?</\1>', self.html(page), re.DOTALL)[0])
