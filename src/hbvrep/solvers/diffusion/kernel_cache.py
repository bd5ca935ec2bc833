"""Compiled kernels, kept on disk under the hash of their source so that none is ever stale."""

import hashlib
import sys
import tempfile
from collections.abc import Callable
from contextlib import nullcontext
from functools import cache
from pathlib import Path
from types import ModuleType

from hbvrep.files import write_text
from hbvrep.solvers.cache import cache_folders, in_turn


@cache
def compiled(source: str) -> Callable[..., tuple[int, int]]:
    """The function `advance` of `source`. Numba compiles it, or loads it, at its first call."""
    import numba
    from llvmlite.binding import get_host_cpu_features, get_host_cpu_name

    # Numba's index can mix up the entries of jobs that write at once. With one kind of machine to a file,
    # there is one entry, and they all write the same.
    machine = (sys.version, numba.__version__, get_host_cpu_name(), get_host_cpu_features().flatten())
    name = "hbvrep_kernel_" + hashlib.sha256(repr((source, machine)).encode()).hexdigest()[:32]
    path = _stored(f"{name}.py", source)
    module = sys.modules[name] = ModuleType(name)  # Numba looks it up by name when it loads the code
    module.__dict__["CACHE"] = path is not None
    exec(compile(source, str(path or name), "exec"), module.__dict__)

    def advance(*arguments: object) -> tuple[int, int]:
        with in_turn(path) if path and not module.advance.signatures else nullcontext():
            return module.advance(*arguments)

    return advance


def _stored(name: str, source: str) -> Path | None:
    """The source as a file in the first folder that can be written, which Numba needs in order to cache."""
    for folder in cache_folders():
        path = folder.absolute() / "kernels" / name
        try:
            if not path.exists():
                write_text(path, source)
            (path.parent / "__pycache__").mkdir(exist_ok=True)
            tempfile.TemporaryFile(dir=path.parent / "__pycache__").close()
        except OSError:
            continue
        return path
    return None
