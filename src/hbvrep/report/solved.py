"""A run of a model that belongs to no paper, and the doubts that come with it."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import xarray as xr

from hbvrep.errors import AccuracyWarning
from hbvrep.model.model import Model
from hbvrep.runs.compute import compute
from hbvrep.runs.kind import Run, kind_named
from hbvrep.runs.setup import RunSpec

MOST_DRAWN = 12  # states: beyond that, a row of boxes or a page of panels cannot be read


def solved(kind: str, model: Model, **settings: Any) -> xr.Dataset:
    """What a paper's run of this kind would give, with the kind's defaults for the other settings."""
    run = kind_named(kind).model_validate({"kind": kind, **settings})
    return compute(RunSpec(kind, model, run.model_dump(mode="json", exclude={"kind", *Run.model_fields}), {}))


@contextmanager
def doubts() -> Iterator[list[str]]:
    """Once the block ends, the list holds its warnings of accuracy, for a page to show."""
    texts: list[str] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", AccuracyWarning)
        yield texts
    texts += dict.fromkeys(str(one.message) for one in caught if one.category is AccuracyWarning)
