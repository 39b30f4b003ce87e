"""Finding the declared claims."""

import difflib
import importlib
import pkgutil
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar

from armswitch import Edition, InputError
from armswitch.loading import load_file
from properties.claim import Claim, JournalStatus
from properties.options import Options
from properties.paper import outline, renumber

C = TypeVar("C", bound=Claim[Any])

FOLDER = Path(__file__).with_name("claims")  # searched like a user's file, and so not imported


def declared_in(module: ModuleType) -> list[Claim[Any]]:
    """The claims that a module names."""
    return [value for value in vars(module).values() if isinstance(value, Claim)]


def catalogue(*files: str, edition: Edition = Edition.PREPRINT) -> dict[str, Claim[Any]]:
    """An edition's claims in `properties/claims/`, and those in the user's `files`, by id."""
    return _catalogue(files, edition.published)


@cache
def _catalogue(files: tuple[str, ...], published: bool) -> dict[str, Claim[Any]]:
    if not files:
        return _built_in(published)
    found = dict(_catalogue((), published))
    seen = {id(claim) for claim in _declared()}  # a user's file may import one
    for module in map(load_file, map(Path, files)):
        for claim in declared_in(module):
            if id(claim) not in seen:
                seen.add(id(claim))
                if claim.id in found:
                    raise InputError(f"{module.__file__} declares {claim.id}, which is taken")
                found[claim.id] = claim.in_journal() if published else claim
    return found


@cache
def _declared() -> list[Claim[Any]]:
    names = sorted(module.name for module in pkgutil.iter_modules([str(FOLDER)]))
    modules = [importlib.import_module(f"properties.claims.{name}") for name in names]
    found: dict[tuple[str, bool], Claim[Any]] = {}
    for module in modules:
        for claim in declared_in(module):
            if found.setdefault((claim.id, claim.only == Edition.JOURNAL), claim) is not claim:
                raise InputError(f"{module.__file__} declares {claim.id}, which is taken")
    return list(found.values())


@cache
def _adopted() -> dict[str, str]:
    """For each repair that the journal adopts, the id of the claim that it has become there."""
    return {claim.adopts: claim.id for claim in _declared() if claim.adopts}


def _built_in(published: bool) -> dict[str, Claim[Any]]:
    if published:
        own = [claim for claim in _declared() if claim.only == Edition.JOURNAL]
        shared = [
            renumbered(claim)
            for claim in _declared()
            if claim.only is None and claim.id not in _adopted()
            if not claim.finding or claim.finding.journal == JournalStatus.REMAINS
        ]
        found = {claim.id: claim.in_journal() for claim in shared + own}
        order = {line.place: i for i, line in enumerate(outline(Edition.JOURNAL))}
        found = dict(sorted(found.items(), key=lambda pair: order.get(pair[1].place, len(order))))
    else:
        found = {claim.id: claim for claim in _declared() if claim.only != Edition.JOURNAL}

    def within(claim: Claim[Any]) -> Claim[Any]:
        named = (_adopted().get(id, id) if published else id for id in claim.uses)
        uses = tuple(id for id in dict.fromkeys(named) if id in found)
        return claim if uses == tuple(claim.uses) else replace(claim, uses=uses)

    return {id: within(claim) for id, claim in found.items()}


def renumbered(claim: C) -> C:
    """A claim of the preprint, in the journal's numbers."""
    if finding := claim.finding:
        texts = {
            name: renumber(getattr(finding, name)) for name in ("fault", "repair", "consequence")
        }
        finding = replace(finding, **texts)  # type: ignore[arg-type]
    return replace(
        claim, place=renumber(claim.place), statement=renumber(claim.statement), finding=finding
    )


def find_claim(id: str, files: Sequence[str] = (), edition: Edition | None = None) -> Claim[Any]:
    """The claim with this id: without an edition, the preprint's if it has one."""
    editions = [Edition.PREPRINT, Edition.JOURNAL]
    for each in editions if edition is None else [edition]:
        known = catalogue(*files, edition=each)
        if found := known.get(_adopted().get(id, id) if each.published else id):
            return found
    for other in editions:
        if id in catalogue(edition=other):
            raise InputError(f"only the {other} has the claim {id}: pass --edition {other}")
    near = difflib.get_close_matches(id, catalogue(*files, edition=edition or Edition.PREPRINT))
    hint = f"did you mean {' or '.join(near)}? " if near else ""
    raise InputError(f"unknown claim {id!r}: {hint}`armswitch list` shows them all")


def every_chosen(options: Options) -> list[Claim[Any]]:
    """An audit's claims."""
    return [catalogue(*options.claim_files, edition=options.edition)[id] for id in options.claims]


def chosen(options: Options, kind: type[C]) -> dict[str, C]:
    """An audit's claims of one kind. A task finds its claim here, in whichever process it runs."""
    return {claim.id: claim for claim in every_chosen(options) if isinstance(claim, kind)}


def shipped_witness(claim_id: str, edition: Edition = Edition.PREPRINT) -> Path:
    """Where the package keeps the witness of a finding."""
    return FOLDER / "witnesses" / ("journal" if edition.published else "") / f"{claim_id}.json"
