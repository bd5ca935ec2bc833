"""What a notebook in notebooks/ declares: its parameters, and the files that it makes."""

import ast
import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hbvrep.errors import InputError, unknown
from hbvrep.model.parser import constant

# What a notebook can make: the folder, and the file types.
PRODUCTS = {
    "figure": ("figures", ("png", "pdf", "csv")),
    "table": ("tables", ("csv", "md", "tex")),
    "animation": ("figures", ("gif",)),
}
_SAVES = re.compile(rf"\.save_({'|'.join(PRODUCTS)})\(")


@dataclass(frozen=True)
class Notebook:
    path: Path
    code: str
    defaults: dict[str, Any]
    makes: tuple[str, ...]

    def files(self, figure: str) -> list[str]:
        """What it leaves in a paper's results. The last is the notebook itself, as executed."""
        products = (PRODUCTS[product] for product in self.makes)
        saved = [f"{folder}/{figure}.{type}" for folder, types in products for type in types]
        return [*saved, f"notebooks/{figure}.ipynb"]


def read_notebook(path: Path) -> Notebook:
    try:
        cells = [cell for cell in json.loads(path.read_bytes())["cells"] if cell["cell_type"] == "code"]
        tagged = ["".join(c["source"]) for c in cells if "parameters" in c["metadata"].get("tags", ())]
        statements = ast.parse("\n".join(tagged)).body
        defaults = {
            ast.unparse(s.targets[0] if isinstance(s, ast.Assign) else s.target): ast.literal_eval(s.value)
            for s in statements
            if isinstance(s, ast.Assign | ast.AnnAssign) and s.value
        }
    except (OSError, ValueError, KeyError, TypeError, SyntaxError) as error:
        raise InputError(
            f"{path}: not a notebook with literal values in its parameters cell ({error})"
        ) from None
    if "job" not in defaults:
        raise InputError(f"{path}: a cell tagged 'parameters' must set `job`")
    code = "\n".join("".join(cell["source"]) for cell in cells)
    if not (saved := _SAVES.findall(code)):
        raise InputError(f"{path}: the notebook calls neither page.save_figure nor page.save_table")
    del defaults["job"]
    return Notebook(path, code, defaults, tuple(product for product in PRODUCTS if product in saved))


def option_value(notebook: Notebook, name: str, value: Any) -> Any:
    """A config value as the type of the parameter's default. Papermill would only warn of a wrong name."""
    if name not in notebook.defaults:
        raise InputError(unknown(f"option of {notebook.path.name},", name, notebook.defaults))
    default = notebook.defaults[name]
    if isinstance(default, str) and isinstance(value, str):
        return value
    if isinstance(default, int | float) and not isinstance(default, bool):
        number = constant(value)
        return int(number) if isinstance(default, int) and number.is_integer() else number
    typed = _typed([value] if isinstance(default, list) and isinstance(value, str) else value)
    if default is not None and type(typed) is not type(default):
        raise InputError(f"expected a value like {default!r}")
    return typed


def _typed(value: Any) -> Any:
    if isinstance(value, list):
        return [_typed(item) for item in value]
    if isinstance(value, dict):
        return {key: _typed(item) for key, item in value.items()}
    if isinstance(value, str) and value.lower() in ("true", "false"):
        return value.lower() == "true"
    try:
        return value if value == "pi" else constant(value)
    except InputError:
        return value
