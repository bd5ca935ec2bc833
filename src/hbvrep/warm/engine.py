"""A Papermill engine that runs cells in the job's own process.

There is no kernel to start, no port to race for, and no chance of finding another environment's kernel.
"""

import pprint
import sys
import tempfile
import traceback
from typing import Any

from IPython.core.displayhook import DisplayHook
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from nbformat.v4 import new_output
from papermill.engines import Engine, papermill_engines
from papermill.translators import PythonTranslator, papermill_translators
from traitlets.config import Config

ENGINE = "in-process"


class _LastValue(DisplayHook):
    """Shows a cell's last value as rich output, as a kernel does, and not as text after a prompt."""

    def write_output_prompt(self) -> None:
        pass

    def write_format_data(self, format_dict: dict[str, Any], md_dict: dict[str, Any] | None = None) -> None:
        self.shell.display_pub.publish(format_dict, md_dict)

    def finish_displayhook(self) -> None:
        pass


class _Shell(InteractiveShell):
    displayhook_class = _LastValue

    def enable_gui(self, gui: object = None) -> None:
        """No event loop is needed, but `%matplotlib` asks for one."""

    def showtraceback(self, *_: object, **__: object) -> None:
        """The engine records the error itself."""


class InProcessEngine(Engine):
    @classmethod
    def execute_managed_notebook(cls, nb_man: Any, kernel_name: str, **_: Any) -> None:
        with tempfile.TemporaryDirectory() as profiles:  # so that no user's profile is read or written
            cls._execute(nb_man, profiles)

    @staticmethod
    def _execute(nb_man: Any, profiles: str) -> None:
        shell = _Shell.instance(config=Config(HistoryManager={"enabled": False}), ipython_dir=profiles)
        code_cells = ((index, cell) for index, cell in enumerate(nb_man.nb.cells) if cell.cell_type == "code")
        for count, (index, cell) in enumerate(code_cells, start=1):
            nb_man.cell_start(cell, index)
            with capture_output() as captured:
                result = shell.run_cell(cell.source, store_history=True)
            streams = {"stdout": captured.stdout, "stderr": captured.stderr}
            sys.stderr.write(captured.stderr)
            cell.execution_count = count
            cell.outputs = [
                new_output("stream", name=name, text=text) for name, text in streams.items() if text
            ]
            cell.outputs += [
                new_output("display_data", data=o.data, metadata=o.metadata or {}) for o in captured.outputs
            ]
            if error := result.error_before_exec or result.error_in_exec:
                lines = traceback.format_exception(error)
                cell.outputs.append(
                    new_output("error", ename=type(error).__name__, evalue=str(error), traceback=lines)
                )
                nb_man.cell_exception(cell, index)
            nb_man.cell_complete(cell, index)
            if error:
                break


class _Literals(PythonTranslator):
    """Writes parameters as Python's own literals, so that any text stays text, and without loading a formatter."""

    @classmethod
    def codify(cls, parameters: dict[str, Any], comment: str = "Parameters") -> str:
        lines = (
            f"{name} = {pprint.pformat(value, width=110, sort_dicts=False)}"
            for name, value in parameters.items()
        )
        return "\n".join([f"# {comment}", *lines])


def register() -> list[str]:
    """Returns the arguments that make Papermill use this engine."""
    sys.path.insert(0, "")  # as in a kernel, a notebook can import the user's own modules
    papermill_engines.register(ENGINE, InProcessEngine)
    papermill_translators.register("python", _Literals)
    return ["--engine", ENGINE, "--no-request-save-on-cell-execute", "--log-level", "WARNING"]
