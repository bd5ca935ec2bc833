"""Run a figure's notebook through Papermill, and keep it as executed."""

import os
import tempfile
from pathlib import Path
from typing import Any

import nbformat
import papermill

from hbvrep.errors import ComputationError
from hbvrep.files import write_text
from hbvrep.jobs.engine import ENGINE, register
from hbvrep.plots.page import WORKFLOW_VARIABLE


def run(job: dict[str, Any]) -> None:
    register()
    os.environ[WORKFLOW_VARIABLE] = "1"
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["IPYTHONDIR"] = scratch  # so that no user's profile is read or written
        try:
            executed = papermill.execute_notebook(
                job["notebook"],
                None,
                job["parameters"],
                engine_name=ENGINE,
                kernel_name="python3",
                language="python",
                progress_bar=False,
            )
        except papermill.PapermillExecutionError as error:
            first_line = error.source.strip().partition("\n")[0]
            raise ComputationError(
                f"{job['notebook']}, cell In [{error.exec_count}] ({first_line}): {error.ename}: {error.evalue}"
            ) from error
    *products, path = job["outputs"]
    if missing := [product for product in products if not Path(product).exists()]:
        raise ComputationError(f"{job['notebook']} ran to its end without saving {missing[0]}")
    write_text(path, nbformat.writes(executed))
