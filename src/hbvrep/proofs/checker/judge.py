"""The judge, to whom a rule of proof puts each of its claims about signs, and who keeps the argument."""

from collections.abc import Callable
from typing import Any

from hbvrep.proofs.checker.algebra import Ratio
from hbvrep.proofs.checker.facts import NONZERO, Facts, Relation
from hbvrep.proofs.checker.signs import Tree, verify

Plan = dict[str, Any]  # what a rule is told: weights, formulas and the order of steps, as plain data
Formula = Relation | tuple[Any, ...]  # or a template, followed by the values for its braces


class Judge:
    """`supply` offers a refutation for each claim in turn, and none is believed until it is verified."""

    def __init__(self, supply: Callable[[Facts], Tree]) -> None:
        self.supply = supply
        self.trees: list[Tree] = []
        self.used: set[str] = set()
        self.argument: list[tuple[str, tuple[Formula, ...]]] = []

    def refute(self, facts: Facts) -> None:
        if not facts.empty:
            self.trees.append(self.supply(facts))
            self.used |= verify(facts, self.trees[-1])

    def show(self, facts: Facts, *relations: Relation) -> None:
        """Each relation is defined and holds, wherever `facts` do."""
        for relation in () if facts.empty else relations:
            if not relation.value.den.is_constant():
                self.refute(facts.given(Relation(Ratio(relation.value.den), NONZERO).negated()))
            self.refute(facts.given(relation.negated()))

    def read(self, facts: Facts, text: str) -> Ratio:
        """A formula of the plan, which is defined wherever `facts` hold."""
        value = facts.ring.read(text)
        self.show(facts, Relation(Ratio(value.den), NONZERO))
        return value

    def say(self, text: str, *formulas: Formula) -> None:
        self.argument.append((text, formulas))


def charted(facts: Facts, pivots: list[tuple[int, int]]) -> Facts:
    """`facts` with some of their equations solved."""
    for index, slot in pivots:
        facts = facts.solved(index, slot)
    return facts


def solutions(facts: Facts, since: int = 0) -> list[Formula]:
    """What the variables in the trail have been solved as."""
    slots = [facts.ring.variable(slot) for slot, _ in facts.trail[since:]]
    return [("{} = {}", x, facts.apply(x)) for x in slots]
