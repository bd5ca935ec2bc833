"""The workflow, config and notebooks, as a copy in a folder of the user's."""

from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from hbvrep.errors import InputError
from hbvrep.files import PACKAGE, checksum, read_json, replacing

OURS = ("Snakefile", "workflow", "profiles", "requirements.txt")  # what an upgrade replaces
THEIRS = ("config", "notebooks")


@dataclass
class Changes:
    written: list[Path] = field(default_factory=list)
    kept: list[Path] = field(default_factory=list)  # although they differ from the packaged ones
    backups: dict[Path, Path] = field(default_factory=dict)


def lay_out(folder: Path, upgrade: bool = False) -> Changes:
    """Copy each file that `folder` lacks. An upgrade also replaces the workflow, but adds nothing to the config."""
    # A wheel carries the files. An editable install finds them in the checkout.
    source = PACKAGE / "template" if (PACKAGE / "template").is_dir() else PACKAGE.parent.parent
    found = (
        path for part in (*OURS, *THEIRS) for path in (source / part, *sorted((source / part).rglob("*")))
    )
    files = [path.relative_to(source) for path in found if path.is_file()]
    files = [file for file in files if not any(part.startswith((".", "__")) for part in file.parts)]
    for parent in {parent for file in files for parent in (folder / file).parents}:
        if parent.exists() and not parent.is_dir():
            raise InputError(f"{parent} is a file, and a folder is needed there")
    if upgrade and not (folder / "Snakefile").is_file():
        raise InputError(f"{folder} has no Snakefile to upgrade; leave out --upgrade to lay out a new folder")
    # The checksums of each file in earlier releases, which tell an edited file from one that is only old.
    released = {Path(path): sums for path, sums in read_json(PACKAGE / "project" / "released.json").items()}
    present = {
        file for file in (*files, *released) if (folder / file).exists() or (folder / file).is_symlink()
    }
    differing = [f for f in files if f in present and _checksum(folder / f) != _checksum(source / f)]
    changes, wanted = Changes(), [file for file in files if file not in present]
    if upgrade:
        replaced = [file for file in differing if file.parts[0] in OURS]
        for file in [*replaced, *(f for f in sorted(present - set(files)) if f.parts[0] in OURS)]:
            if _checksum(path := folder / file) not in released.get(file, ()):
                names = (path.with_name(f"{path.name}.bak{n or ''}") for n in count())
                changes.backups[path] = path.rename(next(name for name in names if not name.exists()))
            elif file not in replaced:
                path.unlink()
        wanted = [file for file in wanted if file.parts[0] != "config"] + replaced
    # A paper's newer files name things that its older or edited files may lack.
    own_papers = {file.parts[:3] for file in differing if file.parts[:2] == ("config", "papers")}
    # The Snakefile comes last, so that a folder whose upgrade was cut short still asks for one.
    for file in sorted(wanted, key=lambda file: file.name == "Snakefile"):
        if file in released or file.parts[:3] not in own_papers:
            with replacing(folder / file) as scratch:
                scratch.write_bytes((source / file).read_bytes())
            changes.written.append(folder / file)
    changes.kept = [folder / file for file in differing if file not in wanted]
    return changes


def _checksum(path: Path) -> str | None:
    return checksum(path)[:12] if path.is_file() else None
