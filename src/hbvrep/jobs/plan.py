"""The first import of the Snakefile that the first release laid out."""

import shlex
import sys
from pathlib import Path

folder = shlex.quote(str(Path.cwd()))
print(
    f"error: this Snakefile is of an earlier release: run `hbvrep init {folder} --upgrade`", file=sys.stderr
)
sys.exit(2)
