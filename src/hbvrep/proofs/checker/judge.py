"""The judge, to whom a rule of proof puts each of its claims about signs, and who keeps the argument."""

from collections.abc import Callable
from typing import Any

from hbvrep.proofs.checker.algebra import Ratio
from hbvrep.proofs.checker.facts import NONZERO, Facts, Relation
from hbvrep.proofs.checker.signs import Tree, stepped, verify

Plan = dict[str, Any]  # what a rule is told: weights, formulas and the order of steps, as plain data
Formula = Relation | tuple[Any, ...]  # or a template, followed by the values for its braces
Argument = list[tuple[str, list[Formula]]]


class Judge:
    """`supply` offers a refutation for each claim in turn, and none is believed until it is verified."""

    def __init__(self, supply: Callable[[Facts], Tree]) -> None:
        self.supply = supply
        self.trees: list[Tree] = []
        self.used: set[str] = set()
        self.argument: Argument = []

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
        self.argument.append((text, list(formulas)))


def charted(facts: Facts, steps: list[Tree]) -> Facts:
    """`facts` with some of their equations solved, and some inequalities traded for slack."""
    for step in steps:
        facts = stepped(facts, *step)
    return facts


def solutions(facts: Facts, since: int = 0) -> list[Formula]:
    """What the variables in the trail have been solved as."""
    slots = [facts.ring.variable(slot) for slot in dict(facts.trail[since:])]
    return [("{} = {}", x, facts.apply(x)) for x in slots]
