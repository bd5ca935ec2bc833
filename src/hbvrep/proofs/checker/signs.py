"""The check of a refutation: a tree of steps which shows that no point meets some facts.

A tree is a list. It starts with the name of a step, and ends with the trees of what that step leaves.
"""

from collections.abc import Callable
from typing import Any

from flint import ctx, fmpz_poly

from hbvrep.proofs.checker.algebra import Poly, Ratio, Unproved, powers, variables
from hbvrep.proofs.checker.balls import BITS, signs_of
from hbvrep.proofs.checker.facts import AT_LEAST, AT_MOST, LESS, MORE, ZERO, Facts, Relation, product
from hbvrep.proofs.checker.solver import has_no_point

Tree = list[Any]


def verify(facts: Facts, tree: Tree) -> set[str]:
    """The kinds of step that `tree` uses. Raises `Unproved` unless it refutes `facts`."""
    if facts.empty:
        return set()
    step, *rest = tree
    if step in ("solve", "slack", "share"):
        index, slot, after = rest
        return verify(stepped(facts, step, index, slot), after)
    if step == "split":
        text, *trees = rest
        return set().union(*(verify(*pair) for pair in zip(split(facts, text), trees, strict=True)))
    ends: dict[str, Callable[..., bool]] = {"sum": sums_up, "roots": misses_roots, "solver": has_no_point}
    if not ends[step](facts, *rest):
        raise Unproved("a sign does not follow")
    return {step}


def split(facts: Facts, text: str) -> list[Facts]:
    poly = Ratio(facts.ring.read(text).num)
    return [facts.added(Relation(poly, signs)) for signs in (LESS, ZERO, MORE)]


def stepped(facts: Facts, step: str, index: int, slot: int) -> Facts:
    """`solve` an equation for a variable x, or trade x for the room s in an inequality a·x + b > 0, or ≥ 0.

    `slack` puts x = (s − b)/a. `share` puts x = −b/(a·(1 + s)), and needs x > 0 and a < 0.
    """
    if step == "solve":
        return facts.solved(index, slot)
    constraint, s = facts.constraints[index], facts.ring.variable(slot)
    if constraint.signs not in (MORE, AT_LEAST, LESS, AT_MOST):
        raise Unproved("only an inequality leaves room")
    side = 1 if 1 in constraint.signs else -1
    b, a = (Ratio(part * side) for part in powers(constraint.poly, slot))
    room = Relation(s, product(constraint.signs, frozenset({side})))
    if step == "slack" and 0 not in facts.sign(a):
        return facts.replaced(slot, (s - b) / a, room)
    if step == "share" and facts.sign(a) == LESS and facts.signs.get(slot) == MORE:
        return facts.replaced(slot, -b / (a * (s + 1)), room)
    raise Unproved("an inequality cannot be solved for that variable")


def sums_up(facts: Facts, multiples: list[tuple[int, str]], squares: list[tuple[str, str]]) -> bool:
    """Whether multiples of the constraints and of squares, none negative, add up to a contradiction."""
    read = facts.ring.read
    terms = [(read(by), Ratio(facts.constraints[i].poly), facts.constraints[i].signs) for i, by in multiples]
    terms += [(read(by), read(root) ** 2, AT_LEAST) for by, root in squares]
    signs = [product(facts.sign(by), known) for by, _, known in terms]
    defined = all(0 not in facts.evident(value.den) for by, other, _ in terms for value in (by, other))
    total = facts.sign(facts.ring.sum(by * value for by, value, _ in terms))
    return defined and all(s <= AT_LEAST for s in signs) and total <= (AT_MOST if MORE in signs else LESS)


def misses_roots(facts: Facts, index: int) -> bool:
    """Whether each real root of an equation in one variable breaks a constraint on that variable alone."""
    equation = facts.constraints[index]
    (slot,) = equation.variables

    def dense(poly: Poly) -> Any:
        return fmpz_poly([0 if part.is_zero() else part.coeffs()[0] for part in powers(poly, slot)])

    others = [(dense(c.poly), c.signs) for c in facts.constraints if variables(c.poly) == {slot}]
    others += [(fmpz_poly([0, 1]), facts.signs[slot])] if slot in facts.signs else []
    with ctx.workprec(BITS):
        for factor, _ in dense(equation.poly).factor()[1]:
            # Flint isolates the roots, and gives the real ones an imaginary part of exactly 0.
            for root in (root.real for root, _ in factor.complex_roots() if root.imag.is_zero()):
                found = [
                    ZERO if poly.gcd(factor).degree() > 0 else signs_of(poly(root)) for poly, _ in others
                ]
                if all(possible & signs for possible, (_, signs) in zip(found, others, strict=True)):
                    return False
    return equation.signs == ZERO
