"""The workflow, config and notebooks, as a copy in a folder of the user's."""

from pathlib import Path

from hbvrep.errors import InputError
from hbvrep.files import PACKAGE, replacing

PARTS = ("Snakefile", "workflow", "profiles", "config", "notebooks", "environment.yml", "requirements.txt")


def lay_out(folder: Path) -> tuple[list[Path], list[Path]]:
    """Copy each file that `folder` lacks. Returns those written, and those kept although they differ."""
    # A wheel carries the files. An editable install finds them in the checkout.
    source = PACKAGE / "project" if (PACKAGE / "project" / "Snakefile").exists() else PACKAGE.parent.parent
    found = (path for part in PARTS for path in (source / part, *sorted((source / part).rglob("*"))))
    files = [path.relative_to(source) for path in found if path.is_file()]
    files = [file for file in files if not any(part.startswith((".", "__")) for part in file.parts)]
    for parent in {parent for file in files for parent in (folder / file).parents}:
        if parent.exists() and not parent.is_dir():
            raise InputError(f"{parent} is a file, and a folder is needed there")
    written, kept = [], []
    for file in files:
        target, content = folder / file, (source / file).read_bytes()
        if not (target.exists() or target.is_symlink()):
            with replacing(target) as scratch:
                scratch.write_bytes(content)
            written.append(target)
        elif not target.is_file() or target.read_bytes() != content:
            kept.append(target)
    return written, kept
