"""Runs on disk: NetCDF files with the resolved model and settings as attributes."""

import json
from pathlib import Path

import xarray as xr

from hbvrep.errors import ComputationError
from hbvrep.files import replacing
from hbvrep.model.model import Model


def describe(run: xr.Dataset, model: Model, settings: dict[str, object]) -> xr.Dataset:
    return run.assign_attrs(
        format_version=1, model=json.dumps(model.to_dict()), settings=json.dumps(settings)
    )


def model_of(run: xr.Dataset) -> Model:
    return Model.from_dict(json.loads(run.attrs["model"]))


def save_run(run: xr.Dataset, path: str | Path) -> None:
    with replacing(path) as scratch:
        try:
            run.to_netcdf(scratch, engine="netcdf4")
        except RuntimeError as error:  # how the NetCDF library reports a full disk
            raise ComputationError(f"{path}: cannot write the file; is the disk full? ({error})") from None


def load_run(path: str | Path) -> xr.Dataset:
    return xr.load_dataset(path, engine="netcdf4")
