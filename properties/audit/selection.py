"""From what a user typed to the options of an audit, refusing bad input before any work."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from adversaries.scenarios import load_scenario
from adversaries.support.discovery import select_sources, validate
from armswitch import Environment, InputError
from armswitch.limits import MAX_HORIZON, whole_number
from armswitch.loading import load_file
from armswitch.settings import Settings
from armswitch.trace import require_trace_memory
from properties.catalogue import catalogue, declared_in, find_claim
from properties.claim import Claim
from properties.measures.case import Case
from properties.methods.conformance import Conformance
from properties.methods.expectation import Expectation
from properties.methods.pathwise import Pathwise
from properties.methods.scaling import Scaling
from properties.options import PROFILES, Options

LEAST_GENERATED_HORIZON = 100  # the families need room for their segments


def choose(
    profile: str = "standard",
    seed: int = 0,
    claims: Sequence[str] = (),
    adversaries: Sequence[str] = (),
    scenarios: Sequence[str] = (),
    horizon: int | None = None,
    implementation: str | None = None,
) -> Options:
    """Choosing environments or a horizon leaves, unless claims are named, the claims about runs."""
    if profile not in PROFILES:
        raise InputError(f"unknown profile {profile!r}: choose from {', '.join(PROFILES)}")
    seed = whole_number("the seed", seed, 0, MAX_HORIZON)
    if horizon is not None:
        horizon = whole_number("the horizon", horizon, 2, MAX_HORIZON)
    sources = select_sources(adversaries, scenarios)
    narrowed = bool(adversaries or scenarios or horizon)
    files = tuple(str(Path(name).resolve()) for name in claims if name.lower().endswith(".py"))
    named = {find_claim(id, files).id for id in claims if not id.lower().endswith(".py")}
    for file in files:
        if not (own := {claim.id for claim in declared_in(load_file(Path(file)))}):
            raise InputError(f"{file} declares no claim")
        named |= own
    chosen = [
        claim
        for claim in catalogue(*files).values()
        if (claim.id in named if named else _by_default(claim, narrowed, implementation))
    ]
    if not implementation and any(isinstance(claim, Conformance) for claim in chosen):
        raise InputError("the claim conformance needs --implementation module:Class")
    if horizon and any(isinstance(claim, Pathwise | Conformance) for claim in chosen):
        for source in sources:
            if source.kind == "scenario":
                arms = load_scenario(source.origin).environment(horizon).arms
            elif horizon < LEAST_GENERATED_HORIZON:
                raise InputError(
                    f"generated adversaries need --horizon {LEAST_GENERATED_HORIZON} or more"
                )
            else:
                arms = 4
            require_trace_memory(Settings.checked(arms, horizon), copies=2)
    if implementation:
        Case(Environment.segments([1, 0], horizon=10)).play(implementation)
    ids = tuple(claim.id for claim in chosen)
    digests = tuple(map(validate, sources))
    return Options(
        PROFILES[profile], seed, ids, files, sources, digests, narrowed, horizon, implementation
    )


def unaffected(options: Options) -> list[str]:
    """The chosen claims about regret that keep their own environments in a narrowed audit."""
    claims = (catalogue(*options.claim_files)[id] for id in options.claims)
    return [c.id for c in claims if options.narrowed and isinstance(c, Scaling | Expectation)]


def _by_default(claim: Claim[Any], narrowed: bool, implementation: str | None) -> bool:
    if isinstance(claim, Conformance):
        return implementation is not None
    return isinstance(claim, Pathwise) or not narrowed
