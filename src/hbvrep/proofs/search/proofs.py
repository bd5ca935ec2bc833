"""For each kind of question, the rules that are tried, and the search for their plans."""

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property

from hbvrep.proofs.checker.algebra import Unproved
from hbvrep.proofs.checker.attractor import start
from hbvrep.proofs.checker.cases import BELOW, Question, failures
from hbvrep.proofs.checker.equilibria import with_disease_free
from hbvrep.proofs.checker.facts import MORE, Relation
from hbvrep.proofs.checker.flow import dissipative
from hbvrep.proofs.checker.judge import Plan
from hbvrep.proofs.checker.matrices import blocks
from hbvrep.proofs.checker.setting import Setting
from hbvrep.proofs.checker.system import Point
from hbvrep.proofs.search.charts import chart, solve_all
from hbvrep.proofs.search.endemic import attraction, core
from hbvrep.proofs.search.moves import equations
from hbvrep.proofs.search.narrowing import narrowing
from hbvrep.proofs.search.signs import STEPS, Prover
from hbvrep.proofs.search.totals import confinement, region

METHODS = {
    "boundary": "the signs of the rates on the boundary",
    "totals": "weighted totals that cannot rise once they are large",
    "next-generation": "the theorem of van den Driessche and Watmough, with its hypotheses checked",
    "signs": "the signs of the polynomials that the statement comes down to",
    "unmet": "its hypothesis on R0 never holds",
    "formula": "solving for the endemic state",
    "index": "counting the indices of the equilibria",
    "attractor": "narrowing the attractor down to one point",
}


class Planner:
    """Plans for the rules of one setting. What several theorems share is sought once."""

    def __init__(self, s: Setting, thorough: bool) -> None:
        self.s, self.thorough, self.prover = s, thorough, Prover(STEPS if thorough else STEPS // 3)
        self._attractors: dict[bool, Plan | Unproved] = {}

    def rules(self, question: Question) -> list[str]:
        kind = question.kind
        if kind == "endemic-local" and max(map(len, blocks(self.s.jacobian))) > 3:
            # Past three states, the determinants of Hurwitz are large.
            return ["attractor", "signs"] if self.thorough else ["attractor"]
        return {
            "bounded": ["totals"],
            "threshold": ["next-generation"] if self.s.terms.r0 is None else ["signs"],
            "no-endemic-below": ["signs", "attractor"],
            "one-endemic-above": ["formula", "index", "attractor"],
            "disease-free-global": ["attractor"],
            "endemic-local": ["signs", "attractor"],
            "endemic-global": ["attractor"],
            "statement": ["signs"],
        }.get(kind, ["boundary"])

    def can_start(self, rules: list[str]) -> bool:
        """Whether one of `rules` is left, once those that need bounded solutions have been held to that."""
        with suppress(Unproved):
            return bool(set(rules) - {"attractor", "index"} or (rules and self.confined))
        return False

    def plan(self, rule: str, question: Question) -> Plan:
        s, prover = self.s, self.prover
        searches: dict[str, Callable[[], Plan]] = {
            "boundary": lambda: {
                "region": question.kind == "invariant" or (bool(s.region) and region(s, prover))
            },
            "totals": lambda: confinement(s, prover, absorbing=False),
            "next-generation": dict,
            "unmet": dict,
            "signs": lambda: {
                "charts": [
                    chart(s.assume(c.relations), s.states, slack=True)[0] for c in failures(s, question)
                ]
            },
            "formula": lambda: {"point": list(map(str, self.endemic_formula.values()))},
            "index": self._index,
            "attractor": lambda: self._attractor(question.kind in BELOW),
        }
        return {"rule": rule, **searches[rule]()}

    @cached_property
    def confined(self) -> tuple[Plan, list[Relation]]:
        plan = confinement(self.s, self.prover, absorbing=True)
        try:
            return plan, dissipative(self.s, self.prover, plan)
        except Unproved:
            raise Unproved("solutions were not shown to keep away from the zeros of a denominator") from None

    @cached_property
    def endemic_formula(self) -> Point:
        s = self.s
        for zeros in s.endemic[:1]:
            facts = solve_all(s.assume(s.domain + s.steady(zeros)), (), range(s.size, s.ring.context.nvars()))
            point = {i: facts.apply(x) for i, x in s.x.items()}
            if not (facts.empty or equations(facts) or any(map(s.moves, point.values()))):
                return point
        raise Unproved("the endemic state has no rational formula")

    def _index(self) -> Plan:
        s, prover, plan, ways = self.s, self.prover, self.confined[0], []
        for way in s.sides["above"]:
            facts, faces, states = s.assume(with_disease_free(s, prover, way)), [], None
            with suppress(Unproved):
                states = core(s, prover, facts)
            for zeros in s.equilibria:
                pivots, there = chart(facts.given(*s.steady(zeros)), s.states, slack=True)
                absent = [] if zeros in s.endemic else sorted(zeros - set(s.infected))
                invaders = (i for i in absent if prover.holds(there, Relation(s.jacobian[i][i], MORE)))
                faces.append([pivots, next(invaders, None)])
            ways.append({"core": states, "faces": faces})
        return plan | {"ways": ways}

    def _attractor(self, below: bool) -> Plan:
        s, prover = self.s, self.prover
        if below not in self._attractors:
            try:
                plan, inside = self.confined
                starts = [
                    start(s, prover, below, way, inside) for way in s.sides["below" if below else "above"]
                ]
                search = narrowing if below else attraction
                self._attractors[below] = plan | {
                    "ways": [[] if k.constants.empty else search(k, prover) for k in starts]
                }
            except Unproved as reason:
                self._attractors[below] = reason
        if isinstance(found := self._attractors[below], Unproved):
            raise found
        return found
