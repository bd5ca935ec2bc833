"""One call of Snakemake: its plan, its hold on the results, and the settings files that it brings up to date."""

import atexit
import fcntl
import gc
import json
import sys
import time
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NoReturn

import yaml

from hbvrep.errors import InputError
from hbvrep.files import digest, write_text
from hbvrep.project.config import load_project
from hbvrep.workflow.plan import make_plan
from hbvrep.workflow.sources import listing

_HEAD = "# Written from config/ by each call of Snakemake, so edit it there. {}\n"


def stop(message: object) -> NoReturn:
    print(f"error: {message}", file=sys.stderr)
    sys.exit(2)


class Build:
    def __init__(self, overrides: Mapping[str, Any], home: Path) -> None:
        """Config and notebooks that the working folder lacks are taken from `home`, the Snakefile's folder."""
        # Nearly all that Snakemake and the plan create lives to the end, so looking for garbage is time lost.
        gc.set_threshold(200_000, 50, 100)
        atexit.register(gc.freeze)
        try:
            self.project = load_project(Path(), overrides, home)
            self.plan = make_plan(self.project)
        except (InputError, OSError) as error:
            stop(error)
        self.home, self.locked = home, False
        self._lock = Path(".snakemake", f"{self.plan.results}.lock")
        self._edited: dict[str, str] = {}  # lists of sources that were edited during a build, and when

    def write_settings(self) -> None:
        """Rewrite each file whose content has changed, and no other. From those, Snakemake sees what to rerun."""
        try:
            self._take_lock()
            texts = {
                path: self._edited.get(path, "") + listing(found) for path, found in self.plan.code.items()
            }
            texts |= {path: _as_yaml(data, _read(path)) for path, data in self.plan.settings.items()}
            for path, text in texts.items():
                if text != _read(path):
                    self.require_lock()
                    write_text(path, text)
            # Snakemake makes these only for a real run, and a dry run's commands should work too.
            for paper in self.plan.papers:
                for folder in (f"logs/{paper}", f"{paper}/notebooks"):
                    Path(self.plan.results, folder).mkdir(parents=True, exist_ok=True)
        except OSError as error:
            stop(error)

    def require_lock(self) -> None:
        if not self.locked:
            stop(f"another run is writing to {self.plan.results}/; wait for it, or stop it")

    def _take_lock(self) -> None:
        """Unlike Snakemake's own lock, this one ends with a killed process."""
        self._lock.parent.mkdir(exist_ok=True)
        self._held = self._lock.open("a")
        try:
            fcntl.flock(self._held, fcntl.LOCK_EX | fcntl.LOCK_NB)
            self.locked = True
        except OSError as error:  # some cluster file systems have no locks
            self.locked = not isinstance(error, BlockingIOError)
        with suppress(ValueError):
            running, self._edited = json.loads(self._lock.read_bytes())
            if running and self.locked:  # the last run was killed
                self._note_edits()
        if self.locked:
            self._lock.write_text(json.dumps([True, self._edited]))
            atexit.register(self._finish)

    def edits(self) -> list[Path]:
        """The sources that have changed since the run began."""
        files = {one for found in self.plan.code.values() for one in found if isinstance(one, Path)}
        began = self._lock.stat().st_mtime_ns
        return sorted(file for file in files if not file.exists() or file.stat().st_ctime_ns > began)

    def touched(self, file: Path) -> bool:
        return file.exists() and file.stat().st_mtime_ns >= self._lock.stat().st_mtime_ns

    def _note_edits(self) -> None:
        """Jobs may have read an edit that is later undone. The note changes their input for good, so they rerun."""
        edits, note = self.edits(), f"# Edited during a run that ended at {time.time_ns()}\n"
        self._edited |= {path: note for path, found in self.plan.code.items() if found.intersection(edits)}

    def _finish(self) -> None:
        with suppress(OSError):
            self._note_edits()
            self._lock.write_text(json.dumps([False, self._edited]))


def _read(path: str) -> str:
    try:
        return Path(path).read_text("utf-8", "replace")
    except FileNotFoundError:
        return ""


def _as_yaml(data: Any, old: str) -> str:
    """Writing YAML is slow, so the first line tells whether the `old` text is already that of `data`."""
    body = old.partition("\n")[2]
    if old == _HEAD.format(digest([data, body])) + body:
        return old
    dumper = getattr(yaml, "CSafeDumper", yaml.SafeDumper)
    plain = json.loads(json.dumps(data))  # no tuples, and no aliases
    body = yaml.dump(
        plain, Dumper=dumper, sort_keys=False, allow_unicode=True, default_flow_style=None, width=110
    )
    return _HEAD.format(digest([data, body])) + body
