"""An SBML model's quantities, each with how it starts and changes, in the terms of its own formulas."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from hbvrep.errors import InputError
from hbvrep.model.expression import Call, Expr, Name, Number
from hbvrep.model.sbml.mathml import ONE, ZERO, Formulas, finite, joined, number


@dataclass
class Quantity:
    """A species, a parameter, a compartment, a reaction's rate or a stoichiometry."""

    place: str
    label: str = ""
    start: Expr | None = None
    rule: Expr | None = None  # its value at every time
    rate: Expr | None = None
    compartment: str | None = None  # of a concentration
    flows: list[tuple[str, Expr]] = field(default_factory=list)  # the signed amounts that reactions bring


class Network:
    def __init__(self, path: Path, model: Any) -> None:
        self.path, self.model = path, model
        self.quantities: dict[str, Quantity] = {}
        self.rates_used: dict[str, str] = {}  # the name for each rateOf, and whose rate it is
        self.formula = Formulas(model, self.name, self.rate_of)
        references = [r for one in model.getListOfReactions() for _, r in _references(one) if r.isSetId()]
        lists = (model.getListOfCompartments(), model.getListOfSpecies(), model.getListOfParameters())
        elements = [
            *(element for some in lists for element in some),
            *model.getListOfReactions(),
            *references,
        ]
        self.taken = {"t", *(element.getId() for element in elements)}
        self.ids: dict[str, str] = {}
        for element in elements:
            with self.reading(element):
                if (identifier := element.getId()) in self.ids:
                    raise InputError("the id is used twice")
                self.ids[identifier] = self.fresh("t") if identifier == "t" else identifier
                self.quantities[self.ids[identifier]] = Quantity(self.place(element), element.getName())
        self.read_values()
        self.read_rules()
        for reaction in model.getListOfReactions():
            with self.reading(reaction):
                self.read_reaction(reaction)

    def place(self, element: Any) -> str:
        return f"{self.path}:{element.getLine()}"

    @contextmanager
    def reading(self, element: Any) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            what = f"{element.getElementName()} {element.getId()}".strip()
            raise InputError(f"{self.place(element)}: {what}: {error}") from None

    def fresh(self, name: str) -> str:
        while name in self.taken:
            name += "_"
        self.taken.add(name)
        return name

    def add(self, name: str, quantity: Quantity) -> Name:
        self.quantities[name := self.fresh(name)] = quantity
        return Name(name)

    def name(self, identifier: str) -> Name:
        if identifier not in self.ids:
            raise InputError(f"the id {identifier!r} is not defined")
        return Name(self.ids[identifier])

    def named(self, identifier: str) -> Quantity:
        return self.quantities[self.name(identifier).name]

    def rate_of(self, name: str) -> Expr:
        known = next((rate for rate, target in self.rates_used.items() if target == name), None)
        self.rates_used[rate := known or self.fresh(f"{name}_rate")] = name
        return Name(rate)

    def value(self, math: Any, local: Mapping[str, Expr] | None = None) -> Expr:
        return number(self.formula(math, local))

    def read_values(self) -> None:
        """A value that is not finite is refused later, and only if no rule or assignment replaces it."""
        for compartment in self.model.getListOfCompartments():
            self.named(compartment.getId()).start = (
                Number(compartment.getSize()) if compartment.isSetSize() else ONE
            )
        for parameter in self.model.getListOfParameters():
            self.named(parameter.getId()).start = (
                Number(parameter.getValue()) if parameter.isSetValue() else None
            )
        for reaction in self.model.getListOfReactions():
            for _, reference in _references(reaction):
                if reference.isSetId():
                    self.named(reference.getId()).start = Number(reference.getStoichiometry())
        for species in self.model.getListOfSpecies():
            with self.reading(species):
                self.read_species(species)

    def read_species(self, species: Any) -> None:
        quantity, size = self.named(species.getId()), self.name(species.getCompartment())
        if (compartment := self.model.getCompartment(species.getCompartment())) is None:
            raise InputError(f"{size.name!r} is no compartment")
        is_amount = species.getHasOnlySubstanceUnits() or compartment.getSpatialDimensionsAsDouble() == 0
        quantity.compartment = None if is_amount else size.name
        if species.isSetInitialAmount():
            amount = Number(species.getInitialAmount())
            quantity.start = amount if is_amount or amount == ZERO else joined(amount, "/", size)
        elif species.isSetInitialConcentration():
            density = Number(species.getInitialConcentration())
            quantity.start = joined(density, "*", size) if is_amount and density != ZERO else density

    def read_rules(self) -> None:
        for constraint in self.model.getListOfConstraints():
            if constraint.isSetMath():
                raise InputError(f"{self.place(constraint)}: SBML's constraints are not supported")
        assigned = set()
        for assignment in (one for one in self.model.getListOfInitialAssignments() if one.isSetMath()):
            with self.reading(assignment):
                if assignment.getSymbol() in assigned:
                    raise InputError("there is a second one for this id")
                assigned.add(assignment.getSymbol())
                self.named(assignment.getSymbol()).start = self.value(assignment.getMath())
        for rule in (one for one in self.model.getListOfRules() if one.isSetMath()):
            with self.reading(rule):
                if rule.isAlgebraic():
                    raise InputError("algebraic rules are not supported")
                quantity = self.named(rule.getVariable())
                if quantity.rule or quantity.rate:
                    raise InputError("there is a second rule for this id")
                setattr(quantity, "rate" if rule.isRate() else "rule", self.value(rule.getMath()))

    def read_reaction(self, reaction: Any) -> None:
        if reaction.isSetFast() and reaction.getFast():
            raise InputError("fast reactions are not supported")
        law, speed = reaction.getKineticLaw(), self.name(reaction.getId())
        if law is not None and law.isSetMath():
            own = list(map(law.getParameter, range(law.getNumParameters())))
            local = {parameter.getId(): self.local(reaction, parameter) for parameter in own}
            self.quantities[speed.name].rule = self.value(law.getMath(), local)
        for sign, reference in _references(reaction):
            quantity, species = (
                self.named(reference.getSpecies()),
                self.model.getSpecies(reference.getSpecies()),
            )
            if species is None:
                raise InputError(f"{reference.getSpecies()!r} is no species")
            share = self.stoichiometry(reference)
            if species.getBoundaryCondition():
                continue
            if species.getConstant() or quantity.rule or quantity.rate:
                raise InputError(f"it changes {species.getId()!r}, which is constant or follows a rule")
            flow = speed if share == ONE else joined(share, "*", speed)
            factor = species.getConversionFactor() or self.model.getConversionFactor()
            quantity.flows.append((sign, joined(self.name(factor), "*", flow) if factor else flow))

    def local(self, reaction: Any, parameter: Any) -> Name:
        name = parameter.getId()
        label = f"{parameter.getName() or name}, in {reaction.getName() or reaction.getId()}"
        start = Number(parameter.getValue()) if parameter.isSetValue() else None
        return self.add(f"{reaction.getId()}_{name}", Quantity(self.place(parameter), label, start))

    def stoichiometry(self, reference: Any) -> Expr:
        if reference.isSetStoichiometryMath() and reference.getStoichiometryMath().isSetMath():
            share = self.value(reference.getStoichiometryMath().getMath())
            if not reference.isSetId():
                return share
            self.named(reference.getId()).rule = share
        if reference.isSetId():
            return self.name(reference.getId())
        if reference.getLevel() > 2 and not reference.isSetStoichiometry():
            raise InputError(f"the stoichiometry of {reference.getSpecies()!r} is not given")
        return finite(reference.getStoichiometry() / reference.getDenominator())


def _references(reaction: Any) -> list[tuple[str, Any]]:
    return [
        *(("-", r) for r in reaction.getListOfReactants()),
        *(("+", r) for r in reaction.getListOfProducts()),
    ]


def net(flows: list[tuple[str, Expr]]) -> Expr:
    """The sum of signed terms, gains first."""
    (sign, total), *rest = sorted(flows, key=lambda flow: flow[0]) or [("+", ZERO)]
    total = total if sign == "+" else Call("neg", (total,))
    for sign, term in rest:
        total = joined(total, sign, term)
    return total
