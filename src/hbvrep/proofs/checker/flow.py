"""Rules that confine solutions: to a region, to a bounded set, and away from the zeros of a denominator."""

from hbvrep.proofs.checker.algebra import Ratio, Unproved, factorize
from hbvrep.proofs.checker.cases import Question, departure, walls
from hbvrep.proofs.checker.facts import AT_LEAST, AT_MOST, MORE, NONZERO, ZERO, Facts, Relation
from hbvrep.proofs.checker.judge import Formula, Judge, Plan
from hbvrep.proofs.checker.setting import Setting


def enclosure(s: Setting, plan: Plan) -> list[Relation]:
    """The closed set in which the solutions are to be kept: the region if the plan says so, or else the orthant."""
    return [Relation(wall, AT_LEAST) for wall in walls(s)] if plan["region"] else s.orthant


def stays(s: Setting, judge: Judge, constants: Facts, inside: list[Relation]) -> None:
    """Solutions never leave `inside`. On a curved wall, the flow has to point strictly inwards."""
    facts = constants.given(*inside, *s.defined)
    shown: list[Formula] = []
    for wall, _ in inside:
        if s.moves(Ratio(wall.den)):
            raise Unproved("a bound of the region divides by a state")
        face, rate = facts.given(Relation(wall, ZERO)), s.rate_of(wall)
        judge.show(face, Relation(rate, AT_LEAST if s.affine(wall) else MORE))
        if wall in s.x.values():
            shown.append(
                (
                    f"d{s.ring.names[min(wall.variables)]}/dt = {{}}",
                    rate.put(min(wall.variables), s.ring.zero),
                )
            )
        else:
            shown += [("g = {}", wall), ("dg/dt = {}", rate)]
    bounds = "a state is 0" if len(inside) == s.size else "a state or a bound g of the region is 0"
    text = f"Wherever {bounds}, its rate is not negative. So no solution leaves (Nagumo's theorem)."
    judge.say(text, *shown)


def invariant(s: Setting, judge: Judge, question: Question, plan: Plan) -> None:
    inside = enclosure(s, plan)
    if question.kind == "invariant" and not (plan["region"] and all(0 in signs for _, signs in s.region)):
        raise Unproved("only a closed region is handled: write <= for <")
    stays(s, judge, s.assume(s.base), inside)
    if question.kind == "bound":
        excess = departure(s, question)
        judge.show(s.assume(s.base + inside + s.defined), Relation(excess, AT_MOST))
        text = (
            "There, the rate of the total is at most rate·(limit − total), and Grönwall's inequality "
            "gives the bound. The difference is:"
        )
        judge.say(text, ("{} <= 0", excess))


def layer(s: Setting, judge: Judge, facts: Facts, step: Plan, bounded: set[int], absorbing: bool) -> set[int]:
    """The states that are bounded after one more weighted total W, with W' ≤ ceiling − Σ decay·state."""
    weights, decay = (
        {int(i): judge.read(facts, text) for i, text in step[key].items()} for key in ("weights", "decay")
    )
    ceiling = judge.read(facts, step["ceiling"])
    constant = not any(map(s.moves, [*weights.values(), *decay.values(), Ratio(ceiling.den)]))
    decays = weights.keys() - bounded <= decay.keys() or not (absorbing or ceiling)
    if not (constant and decays and ceiling.variables & set(s.states) <= bounded):
        raise Unproved("a total does not bound its states")
    total = s.ring.sum(s.x[i] * weight for i, weight in weights.items())
    most = ceiling - s.ring.sum(s.x[i] * rate for i, rate in decay.items())
    signs = [Relation(value, MORE) for value in (*weights.values(), *decay.values())]
    judge.show(facts, *signs, Relation(s.rate_of(total) - most, AT_MOST))
    text = (
        "Each weighted total W below cannot rise once it is large, given the states bounded before it. So "
        "every solution is bounded."
    )
    judge.say(text, ("W = {}", total), ("dW/dt <= {}", most))
    return bounded | weights.keys()


def bounded(s: Setting, judge: Judge, question: Question | None, plan: Plan, absorbing: bool = False) -> None:
    """With `absorbing`, one bounded set takes in all solutions that share their conserved totals."""
    inside = enclosure(s, plan)
    stays(s, judge, s.assume(s.base), inside)
    facts = s.assume(s.base + inside + s.defined)
    done = {i for weights, _ in s.totals for i in weights} if absorbing else set()
    for step in plan["layers"]:
        done = layer(s, judge, facts, step, done, absorbing)
    if done != set(s.states):
        raise Unproved("no weighted total bounds every state")


def factors(s: Setting) -> list[Ratio]:
    """The irreducible factors of the denominators that hold a state."""
    found = (Ratio(factor) for pole in s.poles for factor, _ in factorize(pole.num)[1])
    return [factor for factor in dict.fromkeys(found) if s.moves(factor)]


def avoids(s: Setting, judge: Judge, facts: Facts, pole: Ratio) -> None:
    """A denominator is never 0 on the closed set of `facts`, or is linear and rises wherever it is 0."""
    if s.affine(pole):
        judge.show(facts, Relation(pole, AT_LEAST))
        judge.show(facts.given(Relation(pole, ZERO)), Relation(s.rate_of(pole), MORE))
    else:
        judge.show(facts, Relation(pole, NONZERO))


def dissipative(s: Setting, judge: Judge, plan: Plan) -> list[Relation]:
    """A convex set that no solution leaves, in which all come to lie in one compact set where the rates are smooth."""
    inside = enclosure(s, plan) + s.level
    if not all(s.affine(wall) for wall, _ in inside):
        raise Unproved("the region is not bounded by planes")
    bounded(s, judge, None, plan, absorbing=True)
    facts = s.assume(s.base + inside + [r for r in s.defined if not s.moves(r.value)])
    for pole in factors(s):
        avoids(s, judge, facts, pole)
    if s.totals:
        judge.say("The equations conserve a total, which is kept at its initial value.", *s.level)
    return inside + s.defined


def grows(s: Setting, judge: Judge, constants: Facts, plan: Plan) -> None:
    """Solutions stay non-negative, and a total of some states grows at least exponentially."""
    stays(s, judge, constants, s.orthant)
    total, rate = s.ring.sum(s.x[i] for i in plan["states"]), judge.read(constants, plan["rate"])
    if not total or s.moves(rate):
        raise Unproved("nothing grows")
    for pole in (pole for pole in factors(s) if pole != total):
        avoids(s, judge, constants.given(*s.orthant), pole)
    growing = Relation(s.rate_of(total) - total * rate, AT_LEAST)
    judge.show(constants.given(*s.orthant, *s.defined), Relation(rate, MORE), growing)
    judge.say(
        "At these values, a total W grows at least exponentially.", ("W = {}", total), ("dW/dt >= {}*W", rate)
    )
