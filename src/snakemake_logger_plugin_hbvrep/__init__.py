"""`snakemake --logger hbvrep`: a progress bar in place of an account of each job. Snakemake finds it by its name."""

import logging
import sys

from snakemake_interface_logger_plugins.base import LogHandlerBase

_WIDTH = 40


class LogHandler(LogHandlerBase):
    writes_to_stream, writes_to_file = True, False
    has_filter, has_formatter, needs_rulegraph = True, False, False
    _tenths, _open, _job_failed = -1, False, False

    def emit(self, record: logging.LogRecord) -> None:
        event, text = getattr(record, "event", None), record.getMessage()
        if event == "progress":
            self._draw(record.done, record.total)  # type: ignore[attr-defined]
        elif event == "job_error" or "CalledProcessError" in text:
            self._job_failed = True  # the Snakefile gives each one's cause and log at the end
        elif (record.levelno >= logging.WARNING and not self._job_failed) or text.startswith(
            "Nothing to be done"
        ):
            print("\n" * self._open + text, file=sys.stderr)
            self._open = False

    def _draw(self, done: int, total: int) -> None:
        """A terminal's line is redrawn, and a pipe gets a line for each tenth."""
        line = f"[{'#' * (_WIDTH * done // total):{_WIDTH}}] {done} of {total} jobs"
        if sys.stderr.isatty():
            self._open = done < total
            print(f"\r{line}", end="" if self._open else "\n", file=sys.stderr, flush=True)
        elif (tenths := 10 * done // total) > self._tenths:
            self._tenths = tenths
            print(line, file=sys.stderr)
