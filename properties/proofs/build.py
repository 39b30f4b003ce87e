"""Building the proof with Coq, in a cache outside the installation.

A build is kept under a hash of every source, of the theorems asked for, and of the compilers'
versions. So it can be used again only for the very same question.
"""

import hashlib
import json
import os
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from filelock import FileLock

from armswitch import InputError, progress
from armswitch.files import require_folder, write_text
from armswitch.limits import note

SOURCES = Path(__file__).parent
LIBRARY = "-Q", ".", "ArmSwitch"
TESTED_VERSION = "8.16"  # under this one, a proof that does not build is a failure
MOST_SECONDS = 900  # for one command
HOW_TO_GET_COQ = f"install Coq {TESTED_VERSION} with OCaml, as Debian 12's package `coq` does"

# The axioms of the standard library's real numbers, by the names that Coq prints.
AXIOMS = {
    "ClassicalDedekindReals.sig_forall_dec": "Coq.Reals",
    "ClassicalDedekindReals.sig_not_dec": "Coq.Reals",
    "FunctionalExtensionality.functional_extensionality_dep": "Coq.Logic",
    "Classical_Prop.classic": "Coq.Logic",
}


class Theorem(NamedTuple):
    """A theorem as `File.name`, and the definition in `Statement.v` that is its type, if any."""

    name: str
    statement: str = ""


class Status(StrEnum):
    """What became of a build."""

    CHECKED = "checked"
    BROKEN = "broken"
    UNAVAILABLE = "unavailable"  # there is no Coq here that could check it


@dataclass(frozen=True)
class Build:
    """The outcome of a build."""

    status: Status
    why: str = ""  # if it is not checked
    version: str = ""  # Coq's
    axioms: Sequence[str] = ()  # on which the theorems rest
    folder: str = ""  # which holds the compiled files and the extracted `driver`


class _CommandError(Exception):
    """A compiler refused a file."""


def build(theorems: Sequence[Theorem]) -> Build:
    """Compile the proof, check the theorems' types, and list their axioms."""
    ocaml = shutil.which("ocamlopt") or shutil.which("ocamlc")
    try:
        if not shutil.which("coqc") or not ocaml:
            raise _CommandError("no Coq with OCaml was found")
        version = _run(["coqc", "--print-version"], SOURCES).strip().partition(" ")[0]
        compilers = f"{version} {ocaml} {_run([ocaml, '-version'], SOURCES)}"
    except _CommandError as error:
        return Build(Status.UNAVAILABLE, f"{error}: {HOW_TO_GET_COQ}")
    paths = [*sorted(SOURCES.glob("*.v")), SOURCES / "driver.ml"]
    files = {path.name: path.read_text("utf-8") for path in paths}
    files["Check.v"] = _check_file(theorems)
    digest = hashlib.sha256(json.dumps([compilers, files]).encode()).hexdigest()[:16]
    folder = _cache() / f"coq-{digest}"
    try:
        with FileLock(folder.with_suffix(".lock")):
            if not (folder / "axioms.json").is_file() or not (folder / "driver").is_file():
                _compile(files, folder, ocaml)
            axioms = json.loads((folder / "axioms.json").read_text("utf-8"))
    except _CommandError as error:
        if version.startswith(f"{TESTED_VERSION}."):
            return Build(Status.BROKEN, f"the proof does not build: {error}", version)
        why = f"Coq {version} cannot build the proof: {HOW_TO_GET_COQ}"
        return Build(Status.UNAVAILABLE, why, version)
    if others := [axiom for axiom in axioms if axiom not in AXIOMS]:
        return Build(Status.BROKEN, f"the proof assumes {', '.join(others)}", version, axioms)
    return Build(Status.CHECKED, "", version, axioms, str(folder))


def _check_file(theorems: Sequence[Theorem]) -> str:
    """It imports no name, so nothing in the proof can change what its own names mean."""
    modules = sorted({"Statement", *(theorem.name.partition(".")[0] for theorem in theorems)})
    lines = [f"From ArmSwitch Require {' '.join(modules)}."]
    lines += [f"Check (eq_refl : @{name} = @{library}.{name})." for name, library in AXIOMS.items()]
    lines.append("Definition everything :=")
    for name, statement in sorted(set(theorems)):
        typed = f" : ArmSwitch.Statement.{statement}" if statement else ""
        lines.append(f"  let _ := (@ArmSwitch.{name}{typed}) in")
    lines += ["  tt.", 'Redirect "assumptions" Print Assumptions everything.']
    return "\n".join(lines) + "\n"


def _compile(files: dict[str, str], folder: Path, ocaml: str) -> None:
    """`axioms.json` is written last, so an interrupted build is never taken for a whole one."""
    shutil.rmtree(folder, ignore_errors=True)
    require_folder(folder)
    for name, text in files.items():
        write_text(folder / name, text)
    sources = [name for name in files if name.endswith(".v")]
    in_order = _run(["coqdep", *LIBRARY, "-sort", *sources], folder).split()
    for index, name in enumerate(in_order):
        progress.tell(index / len(in_order))
        _run(["coqc", *LIBRARY, name], folder)
    (folder / "model.mli").unlink()  # it would hide that the reals are floats
    _run([ocaml, "-w", "-a", "model.ml", "driver.ml", "-o", "driver"], folder)
    _, *lines = (folder / "assumptions.out").read_text("utf-8").splitlines()
    axioms = [line.split()[0] for line in lines if line and not line[0].isspace()]
    write_text(folder / "axioms.json", json.dumps(sorted(axioms)))
    note(f"the proof in Coq was built, and later audits will use that build in {folder}")


def recheck(built: Build) -> str:
    """What `coqchk`, Coq's independent checker, says of the compiled files."""
    try:
        return _run(["coqchk", "-silent", "-o", *LIBRARY, "ArmSwitch.Check"], Path(built.folder))
    except _CommandError as error:
        raise InputError(f"coqchk rejects the proof: {error}") from None


def _run(command: list[str], folder: Path) -> str:
    try:
        done = subprocess.run(
            command,
            cwd=folder,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=MOST_SECONDS,
            check=False,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise _CommandError(str(error)) from None
    if done.returncode:
        raise _CommandError(" ".join(f"{command[0]} failed: {done.stderr}".split())[:400])
    return done.stdout or done.stderr


def _cache() -> Path:
    home = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"), "armswitch")
    try:
        require_folder(home)
    except InputError:
        return Path(tempfile.mkdtemp("-armswitch"))
    return home
