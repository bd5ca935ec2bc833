"""Where compiled code is kept between runs."""

import atexit
import fcntl
import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path


def cache_folders() -> Iterator[Path]:
    """The folders to try, best first."""
    if chosen := os.environ.get("HBVREP_CACHE"):
        yield Path(chosen)
    if base := os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA"):
        yield Path(base) / "hbvrep"
    elif home := os.environ.get("HOME"):
        yield Path(home) / ("Library/Caches" if sys.platform == "darwin" else ".cache") / "hbvrep"
    # Cached code is run, so a folder that other users could prepare will not do.
    try:
        private = tempfile.mkdtemp(prefix="hbvrep-")
    except OSError:
        return
    atexit.register(shutil.rmtree, private, ignore_errors=True)
    yield Path(private)


@contextmanager
def in_turn(path: Path) -> Iterator[None]:
    """Jobs that need the same file wait while one compiles it. Where there are no locks, each does so itself."""
    with ExitStack() as held:
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            fcntl.flock(held.enter_context(path.with_suffix(".lock").open("a")), fcntl.LOCK_EX)
        yield
