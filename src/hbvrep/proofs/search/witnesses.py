"""The search for a witness that the checker accepts."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import islice

from hbvrep.model.numeric import Array
from hbvrep.proofs.checker.algebra import Ratio, Unproved
from hbvrep.proofs.checker.cases import Case, Question, endemic, failures
from hbvrep.proofs.checker.facts import AT_LEAST, LESS, MORE, Relation
from hbvrep.proofs.checker.judge import Plan
from hbvrep.proofs.checker.witness import located, witnessed
from hbvrep.proofs.search.points import ISLANDS, MEMBERS, Landscape
from hbvrep.proofs.search.proofs import Planner
from hbvrep.proofs.search.rounding import plans
from hbvrep.proofs.search.totals import flows, populations

# The decades on either side of 1, and the generations, of each round. From the third, they are in slack variables.
QUICK, THOROUGH = ((1.5, 8),), ((2, 50), (4, 60), (2, 60), (4, 80))
SEARCHED = (
    f"A search for a witness, by {ISLANDS * len(THOROUGH)} populations of {MEMBERS} points over 8 decades: "
    "none was found."
)
_THOROUGHLY, _CASES = 2, 12  # the cases of one question that are searched in all rounds, and at all

Rounds = Sequence[tuple[float, int]]


def _key(case: Case) -> str:
    return f"{[(str(value), sorted(signs)) for value, signs in case.relations]} {case.spectrum}"


class Hunter:
    """A witness is `polished` if a reader will see it."""

    def __init__(self, planner: Planner, polished: bool) -> None:
        self.planner, self.s, self.polished = planner, planner.s, polished
        self._lands: dict[str, Landscape] = {}
        self._found: dict[tuple[str, int, tuple[float, int]], Plan | None] = {}
        self._barren: set[str] = set()

    def spare(self, cases: Iterable[Case]) -> None:
        """These are proved to have no point, so other theorems need not search them."""
        self._barren.update(map(_key, cases))

    def point(self, case: Case, rounds: Rounds, seeds: Sequence[Array] = ()) -> Plan | None:
        """A checked point of `case`. `seeds` are points at which an attempt at a proof failed."""
        if not (rounds or seeds) or (key := _key(case)) in self._barren:
            return None
        try:
            land = self._lands[key] = self._lands.get(key) or Landscape(self.s, case)
        except Unproved:
            self._barren.add(key)
            return None
        found = self._accepted(land, self._seeded(land, seeds))
        for number, one in enumerate(rounds):
            if not found and (key, number, one) not in self._found:
                self._found[key, number, one] = self._accepted(land, self._searched(land, number, *one))
            found = found or self._found[key, number, one]
        return found

    def _seeded(self, land: Landscape, seeds: Iterable[Array]) -> Iterator[Array]:
        for seed in (seed for seed in seeds if land.score(seed)[0] > 0):
            yield from land.evolve(2, 40, 0, seed, polished=self.polished)

    def _searched(self, land: Landscape, number: int, decades: float, generations: int) -> Iterator[Array]:
        if number < 2:
            yield from land.evolve(decades, generations, number, polished=self.polished)
        else:
            points = land.slackened.evolve(decades, generations, number, polished=self.polished)
            yield from self._seeded(land, islice(points, 1))

    def _accepted(self, land: Landscape, points: Iterator[Array]) -> Plan | None:
        with suppress(Unproved):
            for plan in (plan for point in points for plan in plans(land, point, self.polished)):
                with suppress(Unproved):
                    located(self.s, land.case, plan)
                    return plan
        return None

    def _shared_out(self, question: Question, rounds: Rounds) -> Iterator[tuple[int, Case, Rounds]]:
        """Each case with its number and its rounds. The first have the fewest states at 0, and are the likeliest."""
        cases, thoroughly = list(enumerate(failures(self.s, question))), _THOROUGHLY
        if question.kind == "one-endemic-above":
            with suppress(Unproved):
                # With a formula for the state, there can be two only where the formula breaks down.
                self.planner.endemic_formula  # noqa: B018
                cases, thoroughly = sorted(cases, key=lambda pair: not pair[1].lemma), 0
        for number, case in cases:
            if number < thoroughly or (case.lemma and number < _THOROUGHLY):
                yield number, case, rounds
            else:
                yield number, case, rounds[:1] if number < _CASES or case.lemma else ()

    def witness(self, question: Question, rounds: Rounds, seeds: Sequence[Array] = ()) -> Plan | None:
        for number, case, some in self._shared_out(question, rounds):
            for found in (
                self._with_lemma(case, some, seeds)
                if case.lemma
                else self._plain(question, case, some, seeds)
            ):
                plan = {"rule": "witness", "case": number, **found}
                with suppress(Unproved):
                    witnessed(self.s, self.planner.prover, question, plan)
                    return plan
        return None

    def _plain(
        self, question: Question, case: Case, rounds: Rounds, seeds: Sequence[Array]
    ) -> Iterator[Plan]:
        if found := self.point(case, rounds, seeds):
            below = question.kind in ("no-endemic-below", "disease-free-global")
            if self.polished and below and not case.spectrum:
                # A simulation from a stable state stays there, and so shows the failure too.
                stable = replace(
                    case, spectrum=("stable",), matrix=self.s.reduced(self.s.jacobian, self.s.states)
                )
                found = self.point(stable, THOROUGH[:1]) or found
            yield found

    def _with_lemma(self, case: Case, rounds: Rounds, seeds: Sequence[Array]) -> Iterator[Plan]:
        """Parameters at which the lemma is likely, each with a start."""
        s = self.s
        for likely, more in islice(self._likely(case), _CASES) if s.rational else ():
            if found := self.point(likely, rounds if likely.spectrum else rounds[:1], seeds):
                exact = {name: text for name, text in found["exact"].items() if name in s.symbols}
                values = {
                    s.ring.names.index(name): s.ring.one * Fraction(text) for name, text in exact.items()
                }
                with suppress(Unproved):
                    if start := self.point(replace(case, relations=s.at(case.relations, values)), QUICK):
                        yield start | {"exact": start["exact"] | exact} | more

    def _likely(self, case: Case) -> Iterator[tuple[Case, Plan]]:
        s = self.s
        if case.lemma == "growth":
            yield from self._growing(case)
            return
        constants = [relation for relation in case.relations if not s.moves(relation.value)]
        if case.lemma == "repelled":
            yield from ((unstable, {}) for unstable in endemic(s, constants, "not stable"))
        yield case, {}
        with suppress(Unproved):
            point = self.planner.endemic_formula
            for relation in s.at(s.orthant + s.region, point):
                yield case.where(Relation(relation.value, LESS if 1 in relation.signs else MORE)), {}

    def _growing(self, case: Case) -> Iterator[tuple[Case, Plan]]:
        """A total, and parameters at which each of its states adds to its rate at least a hundredth of itself."""
        s, terms = self.s, flows(self.s)
        for group in dict.fromkeys([*populations(s), *((i,) for i in s.states)]):
            shapes = dict.fromkeys([*(s.x[i] for i in group), *(shape for i in group for shape in terms[i])])
            net: dict[Ratio, Ratio] = {
                m: s.ring.sum(terms[i].get(m, s.ring.zero) for i in group) for m in shapes
            }
            own = [s.x[i] for i in group]
            needs = [
                Relation(c - s.ring.one / 100, MORE) if m in own else Relation(c, AT_LEAST)
                for m, c in net.items()
            ]
            yield case.where(*needs), {"states": list(group), "rate": str(s.ring.one / 100)}
