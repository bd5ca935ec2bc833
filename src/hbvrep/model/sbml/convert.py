"""An SBML model as the data of a model file. Each id keeps the meaning that it has in the file's formulas."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import Any

from hbvrep.errors import InputError
from hbvrep.model.document import Document
from hbvrep.model.expression import Expr, Name, Number, names, substitute, to_text, walk
from hbvrep.model.guards import check_size
from hbvrep.model.model import RESULT_NAMES
from hbvrep.model.parser import NOT_FINITE
from hbvrep.model.parts import Event
from hbvrep.model.sbml.events import check_persistence, read_events
from hbvrep.model.sbml.mathml import ONE, UNDEFINED, ZERO, joined
from hbvrep.model.sbml.network import Network, Quantity, net
from hbvrep.model.sbml.reading import read_sbml

END = 100  # SBML has no time span


@dataclass(frozen=True)
class Imported:
    """`labels` are the names that SBML gives beside the ids, and `remarks` say what a reader would not guess."""

    document: Document
    labels: dict[str, str]
    remarks: list[str]


def from_sbml(path: Path) -> Imported:
    document = read_sbml(path)  # it owns the model, so it must outlive the conversion
    return _Converter(Network(path, document.getModel())).imported()


class _Converter:
    def __init__(self, network: Network) -> None:
        self.network, self.quantities = network, network.quantities
        self.events = read_events(network)
        self.targets = {name for event, _ in self.events.values() for name in event.set}
        self.amounts: dict[str, str] = {}  # for a concentration in a changing compartment, its amount
        self.add_rates()

    def varies(self, name: str) -> bool:
        quantity = self.quantities[name]
        return bool(quantity.rule or quantity.rate or quantity.flows or name in self.targets)

    def add_rates(self) -> None:
        for name, one in list(self.quantities.items()):
            if one.rule or one.rate:
                continue
            if one.compartment and self.varies(one.compartment):
                size = Name(one.compartment)
                start = one.start and joined(one.start, "*", size)
                amount = Quantity(one.place, f"amount of {one.label or name}", start)
                amount.rate = net(one.flows) if one.flows or name in self.targets else None
                self.amounts[name] = self.network.add(f"{name}_amount", amount).name
                one.rule = joined(Name(self.amounts[name]), "/", size)
            elif one.flows:
                one.rate = (
                    joined(net(one.flows), "/", Name(one.compartment)) if one.compartment else net(one.flows)
                )
        for rate, name in self.network.rates_used.items():
            one = self.quantities.get(name) or Quantity(str(self.network.path), rate=ONE)
            self.quantities[rate] = Quantity(one.place, f"rate of {name}", rule=self.rate_of(name, one))

    def rate_of(self, name: str, one: Quantity) -> Expr:
        if name in self.amounts and one.compartment:
            growth = self.rate_of(one.compartment, self.quantities[one.compartment])
            change = joined(net(one.flows), "-", joined(Name(name), "*", growth))
            return joined(change, "/", Name(one.compartment))
        if one.rule:
            raise InputError(
                f"{one.place}: rateOf({name}) is not supported, since {name} has an assignment rule"
            )
        return one.rate or ZERO

    def written_out(self, pick: Callable[[Quantity], Expr | None], known: dict[str, Expr]) -> dict[str, Expr]:
        """For each quantity the formula that `pick` gives, with those of the others in it written out."""
        formulas = {name: expr for name, one in self.quantities.items() if (expr := pick(one))}
        try:
            order = list(TopologicalSorter({n: names(expr) for n, expr in formulas.items()}).static_order())
        except CycleError as error:
            cycle = error.args[1][::-1]
            raise InputError(
                f"{self.quantities[cycle[0]].place}: circular formulas: {' -> '.join(cycle)}"
            ) from None
        for name in (name for name in order if name in formulas):
            known[name] = substitute(formulas[name], known)
            try:
                check_size(known[name])
            except InputError as error:
                raise InputError(f"{self.quantities[name].place}: {name}: {error}") from None
        return known

    def drop_unknowns(self) -> None:
        """A quantity with no value is an error, unless nothing reads or changes it."""
        read = [e for one in self.quantities.values() for e in (one.rule or one.start, one.rate) if e]
        used = set(
            names(*read, *(e for event, _ in self.events.values() for e in event.expressions().values()))
        )
        for name, one in list(self.quantities.items()):
            if one.rule:
                continue
            if one.start is None and name not in used and not self.varies(name):
                del self.quantities[name]
            elif one.start is None:
                raise InputError(f"{one.place}: {name} has no value, initial value or kinetic law")
            elif any(isinstance(node, Number) and not math.isfinite(node.value) for node in walk(one.start)):
                raise InputError(f"{one.place}: {name}: infinity and NaN are not supported as values")

    def changes(self, event: Event, rules: dict[str, Expr]) -> dict[str, Expr]:
        """What an event sets, given that a compartment changes its size and not the amounts in it."""
        changes = {}
        for name, value in event.set.items():
            size = Name(self.quantities[name].compartment or "")
            changes[self.amounts.get(name, name)] = (
                joined(value, "*", size) if name in self.amounts else value
            )
        for name, one in self.quantities.items():
            if one.rate and one.compartment:
                before = rules.get(one.compartment, Name(one.compartment))
                if (after := substitute(before, changes)) != before:
                    amount = joined(changes.get(name, Name(name)), "*", Name(one.compartment))
                    changes[name] = joined(amount, "/", after)
        return changes

    def imported(self) -> Imported:
        self.drop_unknowns()
        rules = self.written_out(lambda one: one.rule, {})
        events = {
            n: (replace(e, set=self.changes(e, rules)), element) for n, (e, element) in self.events.items()
        }
        check_persistence(self.network, events, lambda expr: substitute(expr, rules))
        moving = [one for name, one in self.quantities.items() if self.varies(name)]
        identities = set(map(id, moving))
        at_start = self.written_out(
            lambda q: (q.rule or q.start) if id(q) in identities else None, {"t": ZERO}
        )
        data: dict[str, Any] = {
            key: {} for key in ("parameters", "definitions", "equations", "initial", "events")
        }
        document = Document(data, {(): f"{self.network.path}:{self.network.model.getLine()}"})
        labels, states = {}, {}
        for name, one in self.quantities.items():
            labels[name], start = one.label, substitute(one.start or ZERO, at_start)
            if one.rule:
                entries = {("definitions", name): one.rule}
            elif one.rate or (name in self.targets and names(start)):
                state = states[name] = self.network.fresh(name) if name in RESULT_NAMES else name
                entries = {("equations", state): one.rate or ZERO, ("initial", state): start}
                entries |= {("definitions", name): Name(state)} if state != name else {}
            else:
                entries = {("parameters", name): start}
            for (section, key), expr in entries.items():
                data[section][key], document.places[section, key] = _text(expr), one.place
        for name, (event, element) in events.items():
            data["events"][name] = event.to_dict() | {
                "set": {states.get(k, k): _text(v) for k, v in event.set.items()}
            }
            labels[name], document.places["events", name] = element.getName(), self.network.place(element)
        if not states:
            clock = self.network.fresh("clock")
            data["equations"], data["initial"], labels[clock] = (
                {clock: "1"},
                {clock: "0"},
                "a model needs a state",
            )
        data |= {
            "name": self.network.model.getName() or self.network.model.getId() or None,
            "time": {"end": END},
        }
        remarks = ["A species stands for its concentration, unless SBML gives it only substance units."]
        if (undefined := to_text(UNDEFINED)) in str(data):
            remarks.append(f"{undefined} stands where a piecewise has no value otherwise: it is undefined.")
        return Imported(document, labels, remarks)


def _text(expr: Expr) -> str:
    """An id such as Inf would be read as a number if it stood alone."""
    check_size(expr)
    return f"1*{text}" if NOT_FINITE.fullmatch(text := to_text(expr)) else text
