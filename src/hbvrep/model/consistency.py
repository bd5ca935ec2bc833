"""Whether the parts of a model file fit together."""

from collections.abc import Mapping

from hbvrep.errors import InputError
from hbvrep.model.document import Document, located
from hbvrep.model.expression import names
from hbvrep.model.guards import check_size
from hbvrep.model.model import Model
from hbvrep.model.parser import parse


def check_sections(model: Model, document: Document) -> None:
    error = document.error
    if missing := [state for state in model.states if state not in model.initial]:
        raise error(("initial",), f"missing initial value for {', '.join(map(repr, missing))}")
    if model.diffusion and model.space is None:
        raise error(("diffusion",), "diffusion needs the key 'space'")
    if model.infected and not model.new_infections:
        raise error(("infected",), "R0 needs the key 'new_infections' too")
    for state in model.new_infections:
        if state not in model.infected:
            raise error(("new_infections", state), f"{state!r} is not listed under 'infected'")
    for state in set(model.disease_free) & set(model.infected):
        if model.disease_free[state] != parse("0"):
            raise error(("disease_free", state), "an infected state is 0 at the disease-free state")


def check_expressions(model: Model, document: Document, declared: Mapping[str, str]) -> None:
    fixed = {*model.parameters, "pi"}
    final = {*fixed, *model.states, "t"}
    allowed = {
        **dict.fromkeys(("initial", "diffusion"), fixed | set(model.space.axes if model.space else ())),
        **dict.fromkeys(("disease_free", "domain"), fixed | set(model.controls)),
        **dict.fromkeys(("at", "every", "min", "max"), fixed),
        **dict.fromkeys(("terminal_cost", "final"), final),
    }
    for key, expr in model.expressions().items():
        section = declared[str(key[1])] if key[0] == "definitions" else str(key[0])
        role = str(key[2]) if key[2:] else section
        with located(document, section, *key[1:]):
            written_out = model.inline(expr)
            check_size(written_out)
            model.check_values(key, expr)
            used = names(written_out)
            if stray := [name for name in used if name not in allowed.get(role, used)]:
                raise InputError(f"{role} cannot depend on {stray[0]!r}")
            if role == "diffusion" and set(used) <= fixed and model.value(expr) < 0:
                raise InputError("a diffusion coefficient cannot be negative")
            if role == "at" and model.value(expr) < 0:
                raise InputError("an event cannot happen before time 0")
            if role == "every":
                model.event_times(str(key[1]), model.end)
    for name, bounds in model.constraints.items():
        if bounds.min and bounds.max and model.value(bounds.min) > model.value(bounds.max):
            raise document.error(("constraints", name), "the bounds are reversed: min is above max")
