"""What an audit is asked to do, and how much work each profile spends on it."""

from dataclasses import dataclass
from typing import NamedTuple

from adversaries.support.discovery import Source
from armswitch.edition import Edition


class Profile(NamedTuple):
    """Sample sizes. Only they differ between profiles; statements and tests do not."""

    name: str
    depth: int  # 0, 1 or 2: which of its three sizes a costly claim uses
    scaled_cases: int  # a family
    paper_cases: int  # a family
    python_cases: int  # a family, when a Python class plays
    directed_cases: int  # a claim that brings its own cases
    examples: int  # a claim about numbers alone: in the sweep, and in each search
    search_cases: int  # in each search for a claim about runs
    searches: int  # a claim, each from a seed of its own and longer than the one before
    shrinks: int  # runs spent on making a counterexample small
    fresh_runs: int  # for the frequency of an event in one environment


PROFILES = {
    profile.name: profile
    for profile in (
        Profile("quick", 0, 5, 1, 2, 2, 40, 30, 1, 3, 16),
        Profile("standard", 1, 25, 2, 8, 5, 150, 100, 1, 25, 90),
        Profile("deep", 2, 300, 20, 60, 30, 500, 300, 3, 600, 919),
    )
}


@dataclass(frozen=True)
class Options:
    """Everything that results depend on. Build it with `properties.audit.selection.choose`."""

    profile: Profile = PROFILES["standard"]
    seed: int = 0
    claims: tuple[str, ...] = ()  # ids
    claim_files: tuple[str, ...] = ()
    sources: tuple[Source, ...] = ()
    digests: tuple[str, ...] = ()  # of what each source generates, so that stale work is not reused
    narrowed: bool = False  # whether the user chose the environments
    horizon: int | None = None
    implementation: str | None = None  # module:Class, played in place of the engine
    edition: Edition = Edition.PREPRINT
