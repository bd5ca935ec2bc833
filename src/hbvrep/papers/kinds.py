"""Kinds of run and of check are found by their files, so no list names them."""

import operator
import pkgutil
from functools import reduce
from importlib import import_module
from typing import Annotated, Any

from pydantic import Field


def kind_in(package: str, name: str) -> Any:
    """The class with the key `kind` in the module `name`, in which `_` stands for `-`."""
    module = import_module(f"{package}.{name.replace('-', '_')}")
    own = (
        one for one in vars(module).values() if isinstance(one, type) and one.__module__ == module.__name__
    )
    return next(one for one in own if "kind" in getattr(one, "model_fields", ()))


def kinds_in(package: str) -> dict[str, Any]:
    modules = pkgutil.iter_modules(import_module(package).__path__)
    return {one.name.replace("_", "-"): kind_in(package, one.name) for one in modules if one.name[0] != "_"}


def any_kind_in(package: str) -> Any:
    """The type of a config entry whose key `kind` says which it is."""
    return Annotated[reduce(operator.or_, kinds_in(package).values()), Field(discriminator="kind")]
