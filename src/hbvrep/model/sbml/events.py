"""An SBML model's events, as far as events without delays or ranks can say the same."""

from collections.abc import Callable
from typing import Any

from hbvrep.errors import InputError
from hbvrep.model.expression import Call, Expr, Name, Number, names
from hbvrep.model.parts import Event
from hbvrep.model.sbml.mathml import ZERO, condition
from hbvrep.model.sbml.network import Network


def read_events(network: Network) -> dict[str, tuple[Event, Any]]:
    """Each event that can change something, with its element."""
    found: dict[str, tuple[Event, Any]] = {}
    elements = network.model.getListOfEvents()
    for number, element in enumerate(elements, 1):
        with network.reading(element):
            if event := _event(network, element, alone=len(elements) == 1):
                name = element.getId() or f"event{number}"
                found[network.fresh(name)] = event, element
    return found


def _event(network: Network, element: Any, *, alone: bool) -> Event | None:
    trigger = element.getTrigger()
    delay = element.getDelay()
    if delay is not None and delay.isSetMath() and network.value(delay.getMath()) != ZERO:
        raise InputError("events with a delay are not supported")
    if element.isSetPriority() and element.getPriority().isSetMath() and not alone:
        raise InputError("events with a priority are not supported")
    changes = {}
    for assignment in (one for one in element.getListOfEventAssignments() if one.isSetMath()):
        name = network.name(assignment.getVariable()).name
        if network.quantities[name].rule or name in changes:
            raise InputError(f"it sets {name!r} twice, or beside an assignment rule")
        changes[name] = network.value(assignment.getMath())
    if trigger is None or not trigger.isSetMath() or not changes:
        return None
    simultaneous = element.getUseValuesFromTriggerTime() and not alone and bool(names(*changes.values()))
    when = condition(network.formula(trigger.getMath()))
    match when:
        case Call(">=", (Name("t"), Number(time))) if time > 0:
            return Event(changes, at=(Number(time),), simultaneous=simultaneous)
    return Event(changes, when=when, at_start=not trigger.getInitialValue(), simultaneous=simultaneous)


def check_persistence(
    network: Network, events: dict[str, tuple[Event, Any]], inline: Callable[[Expr], Expr]
) -> None:
    """With no delay, persistence matters only if another event can switch a trigger off."""
    for event, element in events.values():
        if event.when and not element.getTrigger().getPersistent():
            others = {name for other, _ in events.values() if other is not event for name in other.set}
            if not others.isdisjoint(names(inline(event.when))):
                with network.reading(element):
                    raise InputError("non-persistent events that another can cancel are not supported")
