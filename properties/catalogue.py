"""Finding the declared claims."""

import difflib
import importlib
import pkgutil
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar

from armswitch import InputError
from armswitch.loading import load_file
from properties.claim import Claim
from properties.options import Options

C = TypeVar("C", bound=Claim[Any])

FOLDER = Path(__file__).with_name("claims")  # searched like a user's file, and so not imported


def declared_in(module: ModuleType) -> list[Claim[Any]]:
    """The claims that a module names."""
    return [value for value in vars(module).values() if isinstance(value, Claim)]


@cache
def catalogue(*files: str) -> dict[str, Claim[Any]]:
    """Every claim in `properties/claims/` and in the user's `files`, by id."""
    names = sorted(module.name for module in pkgutil.iter_modules([str(FOLDER)]))
    modules = [importlib.import_module(f"properties.claims.{name}") for name in names]
    found: dict[str, Claim[Any]] = {}
    for module in modules + [load_file(Path(file)) for file in files]:
        for claim in declared_in(module):
            if found.setdefault(claim.id, claim) is not claim:
                raise InputError(f"{module.__file__} declares {claim.id}, which is taken")
    return found


def find_claim(id: str, files: Sequence[str] = ()) -> Claim[Any]:
    """The claim with this id, or an error that suggests the nearest ids."""
    known = catalogue(*files)
    if id not in known:
        near = difflib.get_close_matches(id, known)
        hint = f"did you mean {' or '.join(near)}? " if near else ""
        raise InputError(f"unknown claim {id!r}: {hint}`armswitch list` shows them all")
    return known[id]


def chosen(options: Options, kind: type[C]) -> dict[str, C]:
    """An audit's claims of one kind. A task finds its claim here, in whichever process it runs."""
    known = catalogue(*options.claim_files)
    return {id: claim for id in options.claims if isinstance(claim := known[id], kind)}


def shipped_witness(claim_id: str) -> Path:
    """Where the package keeps the witness of a finding."""
    return FOLDER / "witnesses" / f"{claim_id}.json"
