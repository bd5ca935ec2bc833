"""A question, and the cases in which its statement fails. A witness is a point of one of them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations_with_replacement

from hbvrep.proofs.checker.algebra import Ratio, Unproved
from hbvrep.proofs.checker.facts import LESS, MORE, NONZERO, ZERO, Relation
from hbvrep.proofs.checker.matrices import Matrix
from hbvrep.proofs.checker.setting import Setting
from hbvrep.proofs.checker.system import Point

WORDS = ("stable", "unstable")


@dataclass(frozen=True)
class Question:
    """`kind` is one of the eight theorems, `invariant`, `bound` or `statement`."""

    kind: str
    holds: Sequence[str] = ()  # of a statement; of a bound, its total, limit and rate
    at: str | None = None
    words: Sequence[str] = ()  # `stable` or `unstable`, if that is given
    some: bool = False


@dataclass(frozen=True)
class Case:
    """The points that meet `relations`, and at which `matrix` is what `spectrum` says."""

    says: str
    relations: list[Relation]
    state: Point
    about: Relation | None = None  # the relation that matters most to a reader
    spectrum: tuple[str, ...] = ()
    matrix: Matrix = field(default_factory=list)
    lemma: str | None = None  # what must further be proved, at the parameters of the point

    def where(self, *relations: Relation) -> "Case":
        return replace(
            self, relations=[*self.relations, *relations], about=relations[-1] if relations else None
        )


def walls(s: Setting) -> list[Ratio]:
    """The functions that are not negative on the closure of the region."""
    bounds = [relation for relation in s.orthant + s.region if relation.signs != NONZERO]
    return [value * side for value, signs in bounds for side in (1, -1) if -side not in signs]


def departure(s: Setting, question: Question) -> Ratio:
    """By how much the total of a bound rises faster than the bound allows."""
    total, limit, rate = (s.value(s.expression(text, r0=False), []) for text in question.holds)
    if s.moves(limit) or s.moves(rate):
        raise Unproved("the limit or the rate of the bound holds a state")
    return s.rate_of(total) - rate * (limit - total)


def endemic(s: Setting, hypothesis: list[Relation], *spectrum: str, says: str = "") -> Iterator[Case]:
    matrix = s.reduced(s.jacobian, s.states) if spectrum else []
    for zeros in s.endemic:
        yield Case(
            says, s.steady(zeros) + hypothesis, s.x, hypothesis[-1] if hypothesis else None, spectrum, matrix
        )


def _disease_free(s: Setting, hypothesis: list[Relation], *spectrum: str, says: str) -> Case:
    point, exists = s.disease_free
    matrix = s.reduced(s.linearized, s.states) if spectrum else []
    return Case(says, exists + s.at(hypothesis, point), point, None, spectrum, matrix)


def _statement(s: Setting, question: Question) -> Iterator[Case]:
    words = [text for text in question.holds if text in WORDS]
    said, needed = s.said([text for text in question.holds if text not in WORDS])
    ways: list[tuple[list[Relation], list[str]]] = [(said, words)]
    if not question.some:
        ways = [([r.negated()], []) for r in said] + [([], [f"not {word}"]) for word in words]
    says = f"These values meet the conditions, and the statement {'holds' if question.some else 'fails'} at them."
    for relations, more in ways:
        hypothesis, spectrum = s.base + s.region + needed + relations, (*question.words, *more)
        if question.at == "endemic":
            yield from endemic(s, hypothesis, *spectrum, says=says)
        elif question.at:
            case = _disease_free(s, hypothesis, *spectrum, says=says)
            yield replace(case, about=case.relations[-1] if relations else None)
        else:
            yield Case(says, s.orthant + hypothesis, s.x, relations[-1])


def _starts(s: Setting, hypothesis: list[Relation], says: str, lemma: str | None = None) -> Case:
    """A start within the region and not at rest, so that a set of positive measure lies around it."""
    inside = [Relation(value, signs - ZERO) for value, signs in s.orthant + s.region]
    moving = Relation(s.ring.sum(rate * rate for rate in s.rates[:2]), MORE)
    return Case(says, [*hypothesis, *inside, *s.defined, moving], s.x, lemma=lemma)


def _distance(s: Setting, point: Point) -> Relation:
    return Relation(s.ring.sum((s.x[i] - point[i]) ** 2 for i in s.states), MORE)


def failures(s: Setting, question: Question) -> list[Case]:
    """The statement fails if one of these has a point. For the kinds in `EXHAUSTED`, it fails in no other way."""
    kind = question.kind
    if kind == "statement":
        return list(_statement(s, question))
    anywhere = Case("", s.base + s.orthant + s.region + s.defined, s.x)
    if kind in ("positivity", "invariant"):
        leaves = replace(anywhere, says="This state lies on the boundary, and the flow points out of it.")
        edges = list(s.x.values()) if kind == "positivity" else walls(s)
        return [leaves.where(Relation(wall, ZERO), Relation(s.rate_of(wall), LESS)) for wall in edges]
    if kind == "bound":
        rises = replace(anywhere, says="From this state, the total at once rises above the bound.")
        return [rises.where(Relation(departure(s, question), MORE))]
    if kind == "bounded":
        return [
            *_rays(s, anywhere),
            _starts(s, s.base, "The solution from this state grows without bound.", "growth"),
        ]
    found: list[Case] = []
    for way in s.sides["below"] if kind in BELOW else ():
        found += _below(s, kind, s.base + way)
    for way in s.sides["above"] if kind == "threshold" or kind not in BELOW else ():
        found += _above(s, kind, s.base + way)
    return found


BELOW = ("threshold", "no-endemic-below", "disease-free-global")
EXHAUSTED = ("statement", "threshold", "no-endemic-below", "endemic-local")


def _rays(s: Setting, anywhere: Case) -> Iterator[Case]:
    """All is at rest but some states on which nothing depends, and one of those grows."""
    used = s.ring.reach(*s.rates)
    resting = [Relation(s.rates[i], ZERO) for i in s.states if i in used]
    for i in (i for i in s.states if i not in used):
        says = f"From this state, {s.model.states[i]} grows at a constant rate for ever."
        yield replace(anywhere, says=says).where(*resting, Relation(s.rates[i], MORE))


def _below(s: Setting, kind: str, hypothesis: list[Relation]) -> Iterator[Case]:
    unstable = "Here R0 < 1, yet the disease-free state is unstable."
    if kind == "threshold":
        yield _disease_free(s, hypothesis, "not stable", says=unstable)
        return
    yield from endemic(
        s, s.region + hypothesis, says="Here R0 < 1, yet this state is an endemic equilibrium."
    )
    if kind == "disease-free-global":
        point, exists = s.disease_free
        for zeros in (zeros for zeros in s.equilibria if zeros not in s.endemic):
            other = [*s.steady(zeros), *s.region, *hypothesis, *exists, _distance(s, point)]
            yield Case(
                "Here R0 < 1, yet this state is an equilibrium other than the disease-free one.", other, s.x
            )
        if s.rational:
            says = f"{unstable} So almost no solution that starts near this state tends to it."
            start = _starts(s, hypothesis + exists + s.level, says)
            yield replace(start, spectrum=("unstable",), matrix=s.reduced(s.linearized, s.states))


def _above(s: Setting, kind: str, hypothesis: list[Relation]) -> Iterator[Case]:
    if kind == "threshold":
        yield _disease_free(
            s, hypothesis, "not unstable", says="Here R0 > 1, yet the disease-free state is stable."
        )
    elif kind == "endemic-local":
        says = "Here R0 > 1, and this state is an endemic equilibrium that is unstable."
        yield from endemic(s, s.region + hypothesis, "not stable", says=says)
    elif kind == "endemic-global":
        says = (
            "Here R0 > 1, yet no endemic state attracts more than a set of measure zero, since any that "
            "exists is unstable. So almost no solution that starts near this state tends to one."
        )
        yield _starts(s, hypothesis + s.level, says, "repelled")
    else:
        for a, b in combinations_with_replacement(s.endemic, 2):
            both = s.steady(a) + s.region + s.steady(b, s.other) + s.at(s.region, s.other) + hypothesis
            yield Case("Here R0 > 1, and there are two endemic states.", [*both, _distance(s, s.other)], s.x)
        yield Case("Here R0 > 1, yet there is no endemic state.", hypothesis + s.orthant, s.x, lemma="none")
